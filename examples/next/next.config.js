export default {
  // Next would take the final slash off a CMS's URL, and the CMS would put it back, without end.
  skipTrailingSlashRedirect: true,
  // Next would encode the query anew. In Next 15, this is named skipMiddlewareUrlNormalize.
  skipProxyUrlNormalize: true,
};
