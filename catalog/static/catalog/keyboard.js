// Arrow keys walk through the search suggestions, and Escape closes them. Everything also works without this.
document.addEventListener("keydown", (event) => {
  const form = event.target.closest?.("form.search");
  if (!form) return;
  const stops = [...form.querySelectorAll("input, .suggestions a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
  } else if (event.key === "Escape") {
    form.querySelector(".suggestions").replaceChildren();
    stops[0].focus();
  }
});
