"use strict";
// Labels reach the page only through textContent, so none can become markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const slider = byId("round");
const tip = byId("tip");
const lastRound = data.curve.length - 1;
const places = data.places.map(([x, y]) => [40 + 920 * x, 35 + 550 * y]);
const number = (value) => value.toLocaleString("en");
const lines = (pairs) => pairs.map(([from, to]) => `M${places[from]}L${places[to]}`).join("");
const onCurve = (round) => [70 + (915 * round) / (lastRound || 1), 120 - (110 * data.curve[round]) / (data.vertices || 1)];
const MOST_NAMED = 12;
const PLAY_MILLISECONDS = 12000;

function circle(at, radius, kind) {
  const shape = document.createElementNS(byId("network").namespaceURI, "circle");
  shape.setAttribute("cx", places[at][0]);
  shape.setAttribute("cy", places[at][1]);
  shape.setAttribute("r", radius);
  shape.setAttribute("class", kind);
  return byId("dots").appendChild(shape);
}

function activeIn(community, round) {
  return community.active[community.rounds.findLastIndex((change) => change <= round)] ?? 0;
}

function stateOf(vertex, round) {
  if (vertex.round === 0) return "seed";
  if (vertex.round < 0 || vertex.round > round) return "inactive";
  return vertex.round === round ? "new" : "active";
}

function describe(dot) {
  if (data.grouped) {
    const active = number(activeIn(dot, slider.valueAsNumber));
    return `${dot.label}\n${active} of ${number(dot.size)} active, ${number(activeIn(dot, 0))} seeds`;
  }
  const names = dot.activators.slice(0, MOST_NAMED).map((at) => data.dots[at].label);
  const more = dot.activators.length > MOST_NAMED ? ` and ${dot.activators.length - MOST_NAMED} more` : "";
  let fate = `activated in round ${dot.round} by ${names.join(", ") || "nobody"}${more}`;
  if (dot.round <= 0) fate = dot.round === 0 ? "a seed" : "stays inactive";
  return `${dot.label}\nthreshold ${dot.threshold}\n${fate}`;
}

function point(at, event) {
  tip.textContent = describe(data.dots[at]);
  tip.hidden = false;
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
  byId("causes").setAttribute("d", lines((data.dots[at].activators ?? []).map((from) => [from, at])));
}

function addDot(dot, at) {
  const usual = Math.min(11, 130 / Math.sqrt(data.dots.length));
  const radius = data.grouped
    ? Math.max(2.5, Math.min(32, 170 * Math.sqrt(dot.size / data.vertices)))
    : usual * Math.min(2.2, 0.7 + 0.12 * Math.sqrt(dot.degree));
  const shape = circle(at, radius, "inactive");
  if (data.grouped) circle(at, radius * Math.sqrt(activeIn(dot, 0) / dot.size), "seeds");
  shape.addEventListener("pointermove", (event) => point(at, event));
  shape.addEventListener("pointerleave", () => {
    tip.hidden = true;
    byId("causes").removeAttribute("d");
  });
  return shape;
}

const shapes = data.dots.map(addDot);

function show(round) {
  slider.value = round;
  data.dots.forEach((dot, at) => {
    if (!data.grouped) return shapes[at].setAttribute("class", stateOf(dot, round));
    const share = activeIn(dot, round) / dot.size;
    shapes[at].style.fill = `rgb(${[0, 114, 178].map((full) => Math.round(255 + (full - 255) * share))})`;
  });
  const [x, y] = onCurve(round);
  byId("marker").setAttribute("cx", x);
  byId("marker").setAttribute("cy", y);
  const active = `${number(data.curve[round])} of ${number(data.vertices)} active`;
  byId("status").textContent = `Round ${number(round)} of ${number(lastRound)}: ${active}`;
}

let timer = null;

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  const interval = Math.max(40, Math.min(600, PLAY_MILLISECONDS / (lastRound || 1)));
  const stride = Math.ceil((lastRound * interval) / PLAY_MILLISECONDS - 0.001);
  if (slider.valueAsNumber === lastRound) show(0);
  byId("play").textContent = "Pause";
  timer = setInterval(() => {
    show(Math.min(slider.valueAsNumber + stride, lastRound));
    if (slider.valueAsNumber === lastRound) pause();
  }, interval);
}

slider.max = lastRound;
slider.addEventListener("input", () => {
  pause();
  show(slider.valueAsNumber);
});
byId("play").addEventListener("click", () => (timer === null ? play() : pause()));
byId("links").setAttribute("d", lines(data.links));
byId("links").setAttribute("stroke-opacity", Math.min(0.7, 16 / Math.sqrt(data.links.length + 1)));
byId("line").setAttribute("d", `M${data.curve.map((_, round) => onCurve(round)).join("L")}`);
show(0);
