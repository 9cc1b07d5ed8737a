declare module 'rss-parser/dist/rss-parser.min.js' {
  export { default } from 'rss-parser';
}
