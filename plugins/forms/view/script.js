// This script sends a Tagloom form with a progress bar. A field may shadow any property of its form, so the script
// works through the element around the form.
(() => {
  const sending = new WeakSet();

  function make(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children);
    return element;
  }

  function describe(element, change) {
    const ids = change((element.getAttribute('aria-describedby') ?? '').split(' ')).filter(Boolean);
    if (ids.length) element.setAttribute('aria-describedby', ids.join(' '));
    else element.removeAttribute('aria-describedby');
  }

  function clear(box) {
    for (const note of box.querySelectorAll('.webform-thanks, .webform-alert')) note.hidden = true;
    box.querySelector('.webform-thanks').dataset.seen = '';
    for (const error of box.querySelectorAll('.webform-error')) error.remove();
    for (const input of box.querySelectorAll('[aria-invalid]')) input.removeAttribute('aria-invalid');
    for (const input of box.querySelectorAll('[aria-describedby]')) {
      describe(input, (ids) => ids.filter((id) => !id.endsWith(':error')));
    }
  }

  function mark(box, name, message, text) {
    const input = box.querySelector(`[name="${CSS.escape(name)}"]:not([type=hidden])`);
    if (!input) return make('li', {}, text);
    const error = make('p', { className: 'webform-error', id: `${box.id}:${name}:error` }, message);
    (input.closest('label') ?? input)[input.closest('.webform-field') ? 'before' : 'after'](error);
    input.setAttribute('aria-invalid', 'true');
    describe(input, (ids) => [...ids, error.id]);
    const onclick = (event) => {
      event.preventDefault();
      input.focus();
    };
    return make('li', {}, make('a', { href: `#${input.id || error.id}`, onclick }, text));
  }

  function show(note) {
    note.hidden = false;
    note.focus();
  }

  function refuse(box, { say, labels }, message, errors = {}) {
    const items = Object.entries(errors).map(([name, error]) => mark(box, name, error, `${labels[name]}: ${error}`));
    const alert = box.querySelector('.webform-alert');
    alert.replaceChildren(make('p', {}, make('strong', {}, say.refused)), make('p', {}, message));
    if (items.length) alert.append(make('ul', {}, ...items));
    show(alert);
  }

  function checkFiles(data, limits) {
    const errors = {};
    for (const { name, max, maxBytes, tooMany, tooLarge } of limits) {
      const files = data.getAll(name);
      if (files.length > max) errors[name] = tooMany;
      else if (files.some((file) => file.size > maxBytes)) errors[name] = tooLarge;
    }
    return errors;
  }

  function send(box, form, data, settings) {
    const { say } = settings;
    const progress = box.querySelector('.webform-progress');
    const [bar, cancel] = progress.children;
    const request = new XMLHttpRequest();
    request.open('POST', Element.prototype.getAttribute.call(form, 'action'));
    request.setRequestHeader('Accept', 'application/json');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => {
      if (total) bar.value = loaded / total;
    };
    // Once the upload is complete, it is too late to cancel.
    request.upload.onload = () => {
      bar.removeAttribute('value');
      cancel.disabled = true;
    };
    request.onloadend = () => {
      sending.delete(box);
      progress.hidden = true;
    };
    request.onabort = () => refuse(box, settings, say.cancelled);
    request.onerror = () => refuse(box, settings, say.network);
    request.onload = () => {
      const { status, response } = request;
      if (status === 200 && response?.id) {
        // On the separate page that shows a refusal, success takes the visitor back to the site.
        if (box.querySelector('.webform-alert[autofocus]')) return location.assign(response.location);
        HTMLFormElement.prototype.reset.call(form);
        return show(box.querySelector('.webform-thanks'));
      }
      refuse(box, settings, response?.message ?? (status === 413 ? say.tooLarge : say.failed), response?.errors);
    };
    cancel.onclick = () => request.abort();
    cancel.disabled = false;
    bar.value = 0;
    progress.hidden = false;
    progress.scrollIntoView({ block: 'nearest' });
    sending.add(box);
    request.send(data);
  }

  // The listener is on the window, so that the site's own handlers run first, and forms added later work too.
  addEventListener('submit', (event) => {
    const box = Element.prototype.closest.call(event.target, '[data-webform]');
    if (!box || event.defaultPrevented) return;
    event.preventDefault();
    if (sending.has(box)) return;
    const settings = JSON.parse(box.dataset.webform);
    const data = new FormData(event.target, event.submitter);
    const errors = checkFiles(data, settings.files);
    clear(box);
    if (Object.keys(errors).length) refuse(box, settings, settings.say.checkFields, errors);
    else send(box, event.target, data, settings);
  });
})();
