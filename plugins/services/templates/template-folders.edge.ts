/** Replaces `TemplateFolders` on edge runtimes, which have no file system. */
export class TemplateFolders {
  constructor() {
    throw new TypeError(
      'Edge runtimes have no files. Provide a Templates of your own whose load() gives { name, source }.',
    );
  }
}
