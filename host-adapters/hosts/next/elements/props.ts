import { html as parse5Html } from 'parse5';
import { find, hastToReact, html, svg } from 'property-information';
import styleToJs from 'style-to-js';
import { type Element, htmlName, names } from '../tree/nodes.js';

export interface Converted {
  readonly props: Record<string, unknown>;
  /** False if React can't write all of the attributes as they are, such as `onclick` or an `!important` style. */
  readonly isExact: boolean;
}

const WRITABLE_NAME = /^(?!on.|(?:key|ref|children)$)[a-z_:][\w:.-]*$/i;
/** React has no name of its own for these, and writes them as it gets them. */
const UNKNOWN_TO_REACT = names(`alink allowpaymentrequest allowtransparency allowusermedia alpha bgcolor bordercolor
  bottommargin charoff closedby codebase codetype colorspace commandfor compact declare dirname exportparts hspace ismap
  leftmargin longdesc lowsrc nohref noresize noshade nowrap rightmargin topmargin typemustmatch valign valuetype vlink
  vspace writingsuggestions`);
/** Without these names, React would not let a visitor change the field. */
const UNCONTROLLED: Record<string, string | undefined> = { value: 'defaultValue', checked: 'defaultChecked' };

/** An element's attributes, as React's props. */
export function propsOf(element: Element): Converted {
  const props: Record<string, unknown> = {};
  const tag = htmlName(element);
  const schema = element.namespaceURI === parse5Html.NS.SVG ? svg : html;
  let isExact = true;
  for (const { prefix, name: local, value } of element.attrs) {
    const name = prefix ? `${prefix}:${local}` : local;
    if (!WRITABLE_NAME.test(name) || isRefusedAddress(name, value)) isExact = false;
    else if (name === 'class') props.className = value;
    else if (name === 'style') isExact = setStyle(props, value) && isExact;
    else if (tag.includes('-') || /^(?:data|aria)-/.test(name) || UNKNOWN_TO_REACT.has(name)) props[name] = value;
    else {
      const info = find(schema, name);
      const isKnown = info.space !== undefined && info.attribute === name;
      const prop = isKnown ? (hastToReact[info.property] ?? info.property) : name;
      const isFlag = isKnown && (info.boolean || (info.overloadedBoolean && value === ''));
      props[(tag === 'input' && UNCONTROLLED[prop]) || prop] = isFlag || value;
    }
  }
  if (props.contentEditable !== undefined) props.suppressContentEditableWarning = true;
  return { props, isExact };
}

function isRefusedAddress(name: string, value: string): boolean {
  return (name === 'src' && value === '') || ((name === 'href' || name === 'src') && /^\s*javascript:/i.test(value));
}

/** Says whether the object means all that the text does. */
function setStyle(props: Record<string, unknown>, text: string): boolean {
  try {
    props.style = styleToJs(text, { reactCompat: true });
    return !text.includes('!');
  } catch {
    return false;
  }
}
