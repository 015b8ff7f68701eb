import { describe, expect, test } from "vitest";
import { SAMPLE, statements, tree } from "./show.ts";

describe("expressions", () => {
  test.each([
    ["a - b - c*d/e", "((a - b) - ((c * d) / e))"],
    ["-a**-b^c", "(- (a ** (- (b ** c))))"],
    ["a // b % c @ d", "(((a // b) % c) @ d)"],
    ["a | b & c - d", "(a | (b & (c - d)))"],
    ["not a < b or c and d", "((not (a < b)) or (c and d))"],
    ["0 < a <= b != 1", "(((0 < a) and (a <= b)) and (b != 1))"],
    ["(a < b) < c", "((a < b) < c)"],
    ["a in b or a not in test", "((a in b) or (a not in test))"],
    ["a is None or a is not b", "((a == None) or (a != b))"],
    [
      "a if b else c if d else e",
      "conditional{condition=b whenTrue=a whenFalse=conditional{condition=d whenTrue=c whenFalse=e}}",
    ],
    ["[1., .5, 1e-3, 1_000, 2.E2,]", "list{items=[1 0.5 0.001 1000 200]}"],
    ["(), (a), (a,), []", "tuple{items=[tuple{items=[]} a tuple{items=[a]} list{items=[]}]}"],
    ["f(a, *b, c=1,)", "f(a {spread=true value=b} {keyword=c value=1})"],
    ["u.dx(0)('+')", 'attribute{target=u name=dx}(0)("+")'],
    ["A[:, 1:, ::2, i]", "index{target=A indices=[slice{} slice{start=1} slice{step=2} i]}"],
    ['{"a": 1, b: 2,}', 'dict{entries=[{key="a" value=1} {key=b value=2}]}'],
    [
      "sum(f(i) for i in r)",
      "sum(comprehension{item=f(i) clauses=[{target=i values=r conditions=[]}]})",
    ],
    [
      "[a for a, b in r if b for c in s]",
      "comprehension{item=a clauses=[{target=tuple{items=[a b]} values=r conditions=[b]} {target=c values=s conditions=[]}]}",
    ],
    [
      "{k: 1 for k in r}",
      "comprehension{key=k item=1 clauses=[{target=k values=r conditions=[]}]}",
    ],
    ["(P(2) on a, b) + S", "(on{space=P(2) region=tuple{items=[a b]}} + S)"],
    ["lambda*σ₁ + \u00b5", "((lambda * σ₁) + \u03bc)"],
    [String.raw`'it\'s\n\u00e9\d'`, JSON.stringify("it's\né\\d")],
    [String.raw`r"a\n"`, JSON.stringify("a\\n")],
    ['"""a "b"\n# c"""', JSON.stringify('a "b"\n# c')],
  ])("%s", (text, expected) => {
    expect(tree(`v = ${text}`)).toBe(`assign{targets=[v] value=${expected}}`);
  });
});

describe("statements", () => {
  test.each([
    ["a = b, c = d", "assign{targets=[a tuple{items=[b c]}] value=d}"],
    ["a -= 1; a *= 2;", "update{target=a operator=- value=1}\nupdate{target=a operator=* value=2}"],
    ["param T = -10 °C", "param{name=T value=number{value=-10 unit=°C}}"],
    ["param c = 2 J/(kg K) # heat", "param{name=c value=number{value=2 unit=J/(kg K)}}"],
    ["param M = 2*N", "param{name=M value=(2 * N)}"],
    [
      "param k = 1 if a else 2",
      "param{name=k value=conditional{condition=a whenTrue=1 whenFalse=2}}",
    ],
    ["field u in S on a, b test v", "field{name=u space=S region=tuple{items=[a b]} test=v}"],
    ["set u = e on a, degree=2", "set{target=u value=e region=a options=[{name=degree value=2}]}"],
    ["solve (a) == -L for u, p", "solve{equation={left=a right=(- L)} unknowns=[u p] body=[]}"],
    [
      "solve a == L for u: tolerance = 1",
      "solve{equation={left=a right=L} unknowns=[u] body=[assign{targets=[tolerance] value=1}]}",
    ],
    [
      "u == a or b == c on r",
      "equation{equation={left=u right=(a or (b == c))} region=r options=[]}",
    ],
    [
      "a if k == 1 else b == 0",
      "equation{equation={left=conditional{condition=(k == 1) whenTrue=a whenFalse=b} right=0} options=[]}",
    ],
    [
      "a == 0 for m in S, degree=2",
      "equation{equation={left=a right=0} test={name=m space=S} options=[{name=degree value=2}]}",
    ],
    ["periodic(u)", "expression{value=periodic(u)}"],
    ["spectrum s of a, m for u", "spectrum{name=s stiffness=a mass=m unknowns=[u] body=[]}"],
    ["local G in S test T:\n  pass", "local{name=G space=S test=T body=[]}"],
    [
      "iterate m until a, limit=2: pass",
      "iterate{counter=m until=a options=[{name=limit value=2}] body=[]}",
    ],
    [
      "adapt until test:\n  refine where to",
      "adapt{until=test options=[] body=[refine{where=true marking=to options=[]}]}",
    ],
    ["refine bulk(e, 1)", "refine{where=false marking=bulk(e 1) options=[]}"],
    [
      "for i, (a, b) in r: pass",
      "for{target=tuple{items=[i tuple{items=[a b]}]} values=r body=[]}",
    ],
    ["report a; report b = 1", "report{name=a value=a}\nreport{name=b value=1}"],
    [
      "plot u, s=v to f, size=2",
      "plot{items=[u {keyword=s value=v}] path=f options=[{name=size value=2}]}",
    ],
    [
      "def f(a, b=1,):\n  'Doc.'\n  return a, b",
      "def{name=f parameters=[{name=a} {name=b fallback=1}] body=[return{value=tuple{items=[a b]}}]}",
    ],
    [
      "if a: f()\nelif b: g()\nelse: return",
      "if{condition=a body=[expression{value=f()}] otherwise=[if{condition=b body=[expression{value=g()}] otherwise=[return{}]}]}",
    ],
    [
      "if a:\n  if b: pass\nelse: return",
      "if{condition=a body=[if{condition=b body=[] otherwise=[]}] otherwise=[return{}]}",
    ],
    ['from "a.form" import b as c, d', "import{path=a.form names=[{name=b alias=c} {name=d}]}"],
    ['from "a.form" import *', "import{path=a.form}"],
    ["import a.b as c, d", "moduleImport{module=a.b alias=c}\nmoduleImport{module=d}"],
    ["from ufl import (a,\n  b,\n)", "moduleImport{module=ufl names=[{name=a} {name=b}]}"],
    ["from ufl import *\nf()", "moduleImport{module=ufl names=[]}\nexpression{value=f()}"],
    ["# nothing\n\n", ""],
  ])("%s", (text, expected) => {
    expect(tree(text)).toBe(expected);
  });

  test.each([
    ["field = test + on", "assign{targets=[field] value=(test + on)}"],
    ["set, to = of", "assign{targets=[tuple{items=[set to]}] value=of}"],
    ["report += until", "update{target=report operator=+ value=until}"],
    ["field test in on on to test of", "field{name=test space=on region=to test=of}"],
  ])("keywords are names elsewhere: %s", (text, expected) => {
    expect(tree(text)).toBe(expected);
  });
});

describe("layout", () => {
  test.each([
    "F = a +\nb - c",
    "F = a \\\n+ b - c",
    "F = a\n  + b  # why\n\n  # and\n - c",
    "F = (a\n+ b\n- c\n)",
    "F =\n  a + b - c",
    "    F = a\n      + b - c",
  ])("%j is one statement", (text) => {
    expect(tree(text)).toBe(tree("F = a + b - c"));
  });

  test("a sign starts a statement after a colon, and at the same depth", () => {
    const [solve] = statements("solve a == L for u:\n  -u == 0\n  -p == 0");
    expect(solve).toMatchObject({ body: [{ kind: "equation" }, { kind: "equation" }] });
  });

  test.each([
    ["Windows line ends", SAMPLE.replaceAll("\n", "\r\n")],
    ["old Mac line ends", SAMPLE.replaceAll("\n", "\r")],
    ["a byte-order mark", `\ufeff${SAMPLE}`],
    ["minus signs", SAMPLE.replaceAll("-", "\u2212")],
    ["curly quotes", SAMPLE.replace(/(?<!")"([\w.]+)"/g, "“$1”")],
    ["no-break spaces", SAMPLE.replaceAll(" ", "\u00a0")],
    ["dots for products", SAMPLE.replace(/(?<!\*)\*(?!\*)/g, "·")],
    ["crosses for products", SAMPLE.replace(/(?<!\*)\*(?!\*)/g, "×")],
  ])("%s give the same tree and places", (_, text) => {
    expect(statements(text)).toEqual(statements(SAMPLE));
  });

  test("tabs give the same tree", () => {
    expect(tree(SAMPLE.replaceAll("    ", "\t"))).toBe(tree(SAMPLE));
  });
});

test("a node's place spans it on its first line", () => {
  const lines = ["\tF = (a + b)*f(x, k=2)[0]  # note", "\t  - c"];
  const texts: string[] = [];
  JSON.stringify(statements(lines.join("\n")), (key, value) => {
    if (key !== "place") return value;
    texts.push(lines[value.line - 1].slice(value.column - 1, value.column - 1 + value.length));
    return undefined;
  });
  const product = "(a + b)*f(x, k=2)[0]";
  expect(texts).toEqual([
    ...["F", "a", "b", "(a + b)", "f", "x", "x", "2", "k=2", "f(x, k=2)", "0", "f(x, k=2)[0]"],
    ...[product, "c", product, `F = ${product}`],
  ]);
});
