// Pickers apply at once, and the copy buttons appear. Without this there is a button Apply, and text to select.
const pickers = document.querySelector("form.pickers");
const RESUME = "splinecat.picker";
// Arrow keys change a closed list at every step, so the keyboard gets time to arrive.
const KEYBOARD_PAUSE = 700;
let lastKey = -Infinity;
let waiting;

function apply() {
  const focused = document.activeElement;
  const open = pickers.querySelector("details")?.open;
  sessionStorage.setItem(RESUME, JSON.stringify({ id: pickers.contains(focused) && focused.id, open }));
  pickers.submit();
}

function applySoon(pause) {
  document.body.classList.add("outdated");
  clearTimeout(waiting);
  waiting = setTimeout(apply, pause);
}

pickers.querySelector(":scope > button")?.toggleAttribute("hidden", true);
pickers.addEventListener("keydown", (event) => { lastKey = event.timeStamp; });
pickers.addEventListener("change", (event) => {
  const isStepping = event.target.matches("select") && event.timeStamp - lastKey < 100;
  applySoon(isStepping ? KEYBOARD_PAUSE : 0);
});
pickers.addEventListener("submit", (event) => {
  event.preventDefault();
  applySoon(0);
});

// After Back, the pickers must again say what the numbers are for.
addEventListener("pageshow", (event) => {
  if (!event.persisted) return;
  clearTimeout(waiting);
  pickers.reset();
  document.body.classList.remove("outdated");
});

const resumed = JSON.parse(sessionStorage.getItem(RESUME)) ?? {};
sessionStorage.removeItem(RESUME);
if (resumed.open) pickers.querySelector("details")?.toggleAttribute("open", true);
if (resumed.id) document.getElementById(resumed.id)?.focus();

// navigator.clipboard exists only with HTTPS, which a factory's server often lacks.
function copy(text) {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return copied ? Promise.resolve() : navigator.clipboard.writeText(text);
}

for (const button of document.querySelectorAll("button[data-copy]")) {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await copy(button.dataset.copy);
    button.textContent = button.dataset.done;
    setTimeout(() => { button.textContent = label; }, 2000);
  });
}
