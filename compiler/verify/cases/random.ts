/** Seeded random numbers. A stream is named, so that it does not depend on what else was drawn. */
export class Random {
  private readonly name: string;
  private state = 0x811c9dc5;

  constructor(name: string) {
    this.name = name;
    for (let index = 0; index < name.length; index++) {
      this.state = Math.imul(this.state ^ name.charCodeAt(index), 0x01000193);
    }
  }

  stream(name: string | number): Random {
    return new Random(`${this.name}/${name}`);
  }

  /** A counter, scrambled by the finaliser of MurmurHash3. */
  between(low: number, high: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return low + ((high - low) * ((bits ^ (bits >>> 16)) >>> 0)) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.between(0, count));
  }

  list(count: number, low: number, high: number): number[] {
    return Array.from({ length: count }, () => this.between(low, high));
  }
}
