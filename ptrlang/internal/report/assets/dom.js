// Helpers for building the page. Strings only ever become text nodes.

const $ = (selector) => document.querySelector(selector);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter((child) => child !== null));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// classes({a: true, b: false}) is "a".
const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

const number = (n) => n.toLocaleString("en-US");

const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
