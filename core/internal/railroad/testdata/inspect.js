// Measures the page as the browser laid it out, and replaces it by a report.
const faults = [];
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const place = e => e.getBoundingClientRect();

function luminance(color) {
  const [r, g, b] = color.match(/\d+/g).map(v => ((v / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
}

function contrast(a, b) {
  return Math.max(luminance(a) / luminance(b), luminance(b) / luminance(a));
}

const expected = "html head meta title style body nav main section div h1 h2 h3 p pre a b span details summary svg path g rect text";
for (const e of all("*")) {
  if (e !== document.currentScript && !expected.split(" ").includes(e.localName)) faults.push(`stray element ${e.localName}`);
}
for (const a of all("a")) {
  const href = a.getAttribute("href");
  if (href[0] !== "#" || !document.getElementById(decodeURIComponent(href.slice(1)))) faults.push(`dead link ${href}`);
}
if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");

for (const svg of all("svg")) {
  const fault = text => faults.push(`${svg.closest("section").id}: ${text}`);
  const path = svg.querySelector("path"), boxes = all("rect", svg);
  if (svg.parentNode.scrollWidth > svg.parentNode.clientWidth) fault("is wider than the page");
  if (![path, ...boxes].every(e => within(place(e), place(svg)))) fault("is cut off");
  const onTrack = (x, y) => path.isPointInStroke(new DOMPoint(x, y));
  boxes.forEach((box, i) => {
    const text = box.nextElementSibling, name = text.textContent, {x, y, width, height} = box.getBBox();
    // Fallback fonts claim more height than they ink.
    const {left, right, top, bottom} = place(text), middle = (top + bottom) / 2;
    if (!within({left, right, top: middle - 6, bottom: middle + 6}, place(box))) fault(`${name} does not fit its box`);
    if (boxes.slice(0, i).some(other => overlap(place(box), place(other)))) fault(`${name} overlaps another box`);
    if (!onTrack(x - 1, y + height / 2) || !onTrack(x + width + 1, y + height / 2)) fault(`${name} is not connected`);
    if (onTrack(x + width / 2, y + height / 2)) fault(`a track runs through ${name}`);
    if (contrast(getComputedStyle(text).fill, getComputedStyle(box).fill) < 4.5) fault(`${name} is hard to read`);
  });
}

const output = document.createElement("output");
output.textContent = JSON.stringify({
  faults,
  labels: all("text").map(e => e.textContent),
  background: getComputedStyle(document.body).backgroundColor,
});
document.body.replaceChildren(output);
