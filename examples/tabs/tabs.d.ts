import type { DefinedPlugin } from 'tagloom';

declare const tabs: DefinedPlugin;
export default tabs;
