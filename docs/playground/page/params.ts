/** A control for each param: a box that takes what `--set` takes, and steps down and up. */
import type { Param } from "../protocol.ts";
import { byId, make } from "./dom.ts";

type Change = (name: string, value: string) => void;

function shown({ value }: Param): string {
  return typeof value === "number" ? String(Number(value.toPrecision(12))) : value;
}

/** A degree moves by one; any other number is halved or doubled. */
function stepped(param: Param, typed: string, direction: 1 | -1): string {
  const value = Number(typed || Number.NaN);
  const start = Number.isFinite(value) ? value : Number(param.value);
  const next = param.structural || start === 0 ? start + direction : start * 2 ** direction;
  return String(Number(next.toPrecision(12)));
}

function control(param: Param, setting: string | undefined, onChange: Change): HTMLElement {
  const { name } = param;
  const input = make("input", { name, value: setting ?? shown(param), spellcheck: false });
  function change(value: string): void {
    input.value = value || shown(param);
    onChange(name, value === shown(param) ? "" : value);
  }
  input.addEventListener("change", () => change(input.value.trim()));
  const steps = ([-1, 1] as const).map((direction) => {
    const ariaLabel = `${direction < 0 ? "Lower" : "Raise"} ${name}`;
    const onclick = (): void => change(stepped(param, input.value, direction));
    return make("button", { ariaLabel, title: ariaLabel, onclick }, direction < 0 ? "−" : "+");
  });
  const numeric = typeof param.value === "number";
  const label = make("label", {}, name, input);
  return make(
    "div",
    { className: numeric ? "param" : "param text" },
    label,
    ...(numeric ? steps : []),
  );
}

let drawn = "";

/** Controls that would come out the same are left alone, so that they keep the focus. */
export function showParams(
  params: readonly Param[],
  settings: Readonly<Record<string, string>>,
  onChange: Change,
): void {
  const key = JSON.stringify(params);
  if (key === drawn) return;
  drawn = key;
  const own = new Map(Object.entries(settings));
  const controls = params.map((param) => control(param, own.get(param.name), onChange));
  byId("params", HTMLElement).replaceChildren(...controls);
}
