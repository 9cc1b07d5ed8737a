import classSource from './templates/class.txt?raw';
import definitionSource from './templates/definition.txt?raw';
import readme from './templates/readme.txt?raw';
import testSource from './templates/test.txt?raw';

/** The text of each file, by path. */
export type Files = Readonly<Record<string, string>>;

const packageName = (name: string) => `tagloom-plugin-${name}`;
const asJson = (value: object) => `${JSON.stringify(value, undefined, 2)}\n`;

function fill(template: string, name: string): string {
  const words: Record<string, string> = {
    name,
    package: packageName(name),
    Class: `${name.replace(/(?:^|[-_]+)(.?)/g, (_, letter: string) => letter.toUpperCase())}Tag`,
  };
  return template.replace(/__(name|package|Class)__/g, (_, word: string) => words[word]);
}

export function pluginSource(name: string, isClass: boolean): string {
  return fill(isClass ? classSource : definitionSource, name);
}

/**
 * Returns the files of a new plugin package. `tagloom.range` is the peer dependency's version range, and
 * `tagloom.source` is where the package's author installs Tagloom from.
 */
export function packageFiles(name: string, isClass: boolean, tagloom: { range: string; source: string }): Files {
  return {
    'package.json': asJson({
      name: packageName(name),
      version: '0.1.0',
      description: `The <${name}> tag for Tagloom.`,
      keywords: ['tagloom', 'tagloom-plugin'],
      type: 'module',
      engines: { node: '>=20.19' },
      exports: { types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` },
      files: ['dist'],
      scripts: {
        build: 'tsc',
        test: 'tsc && node --test',
        playground: 'tagloom playground --plugins src --watch',
        prepack: 'tsc',
      },
      peerDependencies: { tagloom: tagloom.range },
      devDependencies: { '@types/node': '^20.19.0', tagloom: tagloom.source, typescript: '^7.1.2' },
    }),
    'tsconfig.json': asJson({
      compilerOptions: {
        target: 'es2023',
        module: 'nodenext',
        types: ['node'],
        strict: true,
        experimentalDecorators: true,
        skipLibCheck: true,
        declaration: true,
        rootDir: 'src',
        outDir: 'dist',
      },
      include: ['src'],
    }),
    [`src/${name}.ts`]: pluginSource(name, isClass),
    [`test/${name}.test.js`]: fill(testSource, name),
    'README.md': fill(readme, name),
    '.gitignore': 'node_modules/\ndist/\n*.tgz\n',
  };
}
