const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|\d+(?:\.\d+)?(?:e[-+]?\d+)?|\w+|\[\]|\+\+|--|&&|\|\||<<|>>|[-+*/|&=!<>]=|\S/g;

/** A cursor over the words and symbols of kernel source, without its comments. */
export class Tokens {
  position = 0;
  private readonly list: readonly string[];
  private readonly aliases: ReadonlyMap<string, string>;

  constructor(source: string, aliases: Readonly<Record<string, string>>) {
    this.aliases = new Map(Object.entries(aliases));
    const all = source.match(TOKEN) ?? [];
    this.list = all.filter((token) => !token.startsWith("//") && !token.startsWith("/*"));
  }

  get finished(): boolean {
    return this.position >= this.list.length;
  }

  peek(): string {
    return this.list[this.position] ?? "";
  }

  next(): string {
    if (this.finished) this.fail("the source ends too early");
    return this.list[this.position++];
  }

  accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.position++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.fail(`expected ${token}`);
  }

  /** type = name ["[]"] */
  type(): string {
    const name = this.next();
    return this.resolve(this.accept("[]") ? `${name}[]` : name);
  }

  /** A type without its alias. */
  resolve(type: string): string {
    return type.replace(/\w+/, (name) => this.aliases.get(name) ?? name);
  }

  /** list = "(" [item {"," item}] ")" */
  parenthesised<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.expect("(");
    while (!this.accept(")")) {
      items.push(item());
      if (this.peek() !== ")") this.expect(",");
    }
    return items;
  }

  fail(problem: string): never {
    const before = this.list.slice(Math.max(0, this.position - 12), this.position + 1);
    throw new Error(`kernel source: ${problem}, at the end of: ${before.join(" ")}`);
  }
}
