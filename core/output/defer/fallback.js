(() => {
  const textOf = (node) => (node.target ? `?${node.target} ${node.data}`.trim() : node.data);
  const apply = () => {
    for (const patch of document.querySelectorAll('template[for^="tl-"]')) {
      if (!patch.nextSibling && document.readyState === 'loading') return;
      const walker = document.createTreeWalker(document, 192);
      while (walker.nextNode() && textOf(walker.currentNode) !== `?start name="${patch.getAttribute('for')}"`);
      const start = walker.currentNode;
      if (textOf(start)?.includes(patch.getAttribute('for'))) {
        for (let node = start.nextSibling; node; node = textOf(node) === '?end' ? null : start.nextSibling)
          node.remove();
        start.replaceWith(patch.content);
      }
      patch.remove();
    }
  };
  new MutationObserver(apply).observe(document.currentScript.parentNode, { childList: true });
  document.addEventListener('DOMContentLoaded', apply);
})();
