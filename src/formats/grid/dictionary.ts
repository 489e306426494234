/** A seed keeps a file from being made so that its texts collide. No result depends on it. */
const SEED = Date.now() | 0;

function hashOf(text: string): number {
  let hash = SEED;
  for (let at = 0; at < text.length; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e37_79b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85eb_ca6b);
}

/** Finds texts in a list by a hash table. For millions of texts a Map is several times slower, and has a limit. */
export class Dictionary {
  readonly texts: string[] = [];
  /** Pairs of a text's hash and its position plus 1, which is 0 in an empty slot. */
  private slots = new Int32Array(2 * 16);
  private shift = 28;

  /** The text's position, or -1. */
  find(text: string): number {
    return this.slots[this.slotOf(text, hashOf(text)) + 1] - 1;
  }

  /** The text's position. One that is new is added last. */
  add(text: string): number {
    const hash = hashOf(text);
    const slot = this.slotOf(text, hash);
    const { slots, texts } = this;
    if (slots[slot + 1] > 0) return slots[slot + 1] - 1;
    slots[slot] = hash;
    slots[slot + 1] = texts.push(detached(text));
    if (3 * texts.length > slots.length) this.grow();
    return texts.length - 1;
  }

  private slotOf(text: string, hash: number): number {
    const { slots, texts } = this;
    let slot = 2 * (hash >>> this.shift);
    while (slots[slot + 1] > 0 && (slots[slot] !== hash || texts[slots[slot + 1] - 1] !== text))
      slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = 2 * (old[from] >>> this.shift);
      while (slots[slot + 1] > 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** Copies a substring, since a slice keeps the whole of its parent string in memory. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
