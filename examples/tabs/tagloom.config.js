import tabs from './tabs.js';

export default { plugins: { tabs } };
