// Each key works a control of the page, while the keyboard is not in a box.

const KEYS: Record<string, string> = {
  n: "#next",
  p: "#previous",
  1: "[data-view=tree]",
  2: "[data-view=affixed]",
  3: "[data-view=readjusted]",
  4: "[data-view=coordinate]",
  5: "[data-view=featured]",
  f: "#draw-features",
  t: "#trace summary",
  ",": "#step-back",
  ".": "#step-on",
  "<": "#word-back",
  ">": "#word-on",
  "-": "#smaller",
  "+": "#larger",
  "=": "#larger",
  0: "#fit",
  y: "#choices [aria-current] .keep",
  x: "#choices [aria-current] .rule-out",
  u: "#undo",
  k: "#actions [data-action=keep]",
  s: "[data-action=save]",
  l: "[data-action=latex]",
  b: "[data-action=brackets]",
};

export function listenForKeys(sentence: HTMLInputElement): void {
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) {
      return;
    }
    if (event.target === sentence && event.key === "ArrowDown") {
      event.preventDefault();
      const first = document.querySelector<HTMLElement>(
        "#failure button, #reading:not([hidden]) [data-node]",
      );
      (first ?? document.querySelector<HTMLElement>("[data-view][aria-pressed=true]"))?.focus();
    }
    if ((event.target as Element).matches("select, input:not([type=range])")) {
      return;
    }
    if (event.key.toLowerCase() === "c") {
      document.querySelector<HTMLElement>("#choices [aria-current]")?.focus();
    }
    if (event.key === "/") {
      event.preventDefault();
      sentence.focus();
      sentence.select();
    }
    const selector = KEYS[event.key.toLowerCase()];
    const control = selector ? document.querySelector<HTMLElement>(selector) : null;
    if (control?.checkVisibility()) {
      event.preventDefault();
      control.click();
    }
  });
}
