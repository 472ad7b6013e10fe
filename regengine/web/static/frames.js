// Keeps the place in a result that is drawn again and again, as while a slider moves.
const placeInPane = new WeakMap();

addEventListener("message", ({ source, data }) => {
  const frames = [...document.querySelectorAll("iframe.keeps-place")];
  const pane = frames.find((frame) => frame.contentWindow === source)?.parentElement;
  if (!pane) return;
  if (typeof data === "number") placeInPane.set(pane, data);
  else source.postMessage(placeInPane.get(pane) ?? 0, "*");
});
