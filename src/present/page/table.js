// Draws the piles, and moves cards from one frame to the next.

const calm = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * @template Item
 * @param {ArrayLike<Item>} items
 * @param {number} index
 */
function nth(items, index) {
  const item = items[index];
  if (item === undefined) throw new RangeError(`no item ${String(index)}`);
  return item;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children Strings become text, never markup.
 */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * @param {Face} face
 * @param {number} number The face's index, which gives cards of one name one colour.
 */
function drawCard(face, number) {
  const label = face.rank && face.suit ? make("b", make("i", face.rank), make("i", `${face.suit}\ufe0e`)) : make("b", face.name);
  const card = make("li", label);
  const isNumber = /^-?\d+$/.test(face.name);
  card.className = `card ${face.suit ? "playing" : isNumber ? "numbered" : "named"}${face.red ? " red" : ""}`;
  card.dataset.face = face.name;
  // East Asian characters are about twice as wide as Latin letters.
  const columns = face.name.replace(/[\u2e80-\uffef]/g, "..").length;
  const isLong = columns > 5 && !isNumber;
  const scale = face.suit ? 0.38 : Math.min(0.5, Math.max(0.15, (isLong ? 1.6 : 1.05) / columns), isLong ? 0.26 : 1);
  card.classList.toggle("long", isLong);
  card.style.setProperty("--scale", String(scale));
  card.style.setProperty("--hue", String((number * 137.5 + 5) % 360));
  return card;
}

/**
 * The cards that a step handled: in each pile, all but the most that can have stayed there in their order.
 * @param {Frame} before
 * @param {Frame} after
 */
function handledCards(before, after) {
  /** @type {Set<number>} */
  const handled = new Set();
  after.piles.forEach((pile, number) => {
    const was = new Map(nth(before.piles, number).map(({ card, up }, place) => [card, { place, up }]));
    // For each length, the rising sequence of old places that ends lowest.
    /** @type {number[][]} */
    const runs = [];
    for (const { card, up } of pile) {
      const old = was.get(card);
      handled.add(card);
      if (old?.up !== up) continue;
      const shorter = runs.findLastIndex((run) => nth(run, run.length - 1) < old.place);
      runs[shorter + 1] = [...(runs[shorter] ?? []), old.place];
    }
    for (const place of runs.at(-1) ?? []) handled.delete(nth(nth(before.piles, number), place).card);
  });
  return handled;
}

class Table {
  fittedWidth = 0;

  /**
   * @param {HTMLElement} root
   * @param {Data} data
   */
  constructor(root, data) {
    this.root = root;
    this.cards = data.piles.flatMap((pile) => pile.cards.map(({ face }) => drawCard(nth(data.faces, face), face)));
    /** The size of each pile, at the start and in each layout. */
    this.sizes = [data.piles.map((pile) => pile.cards), ...data.layouts].map((piles) => piles.map((pile) => pile.length));
    this.zones = data.piles.map((pile, number) => {
      const capacity = this.sizes.reduce((most, sizes) => Math.max(most, nth(sizes, number)), 1);
      return this.addZone(pile.name, capacity);
    });
    const loses = data.layouts.some((layout) => layout.flat().length < this.cards.length);
    if (loses) {
      const discards = this.addZone("discards", 1);
      discards.element.classList.add("discards");
      this.zones.push(discards);
    }
    this.fit();
    addEventListener("resize", () => {
      // A phone's window changes height as it scrolls.
      if (innerWidth !== this.fittedWidth) this.fit();
    });
  }

  /**
   * @param {string} name
   * @param {number} capacity
   */
  addZone(name, capacity) {
    const [list, count] = [make("ol"), make("small")];
    const element = make("div", make("h3", make("span", name), count), list);
    element.className = "pile";
    element.title = element.dataset.name = name;
    this.root.append(element);
    return { element, list, count, capacity };
  }

  /** @param {string[]} faces */
  mark(faces) {
    for (const card of this.cards) card.classList.toggle("followed", faces.includes(card.dataset.face ?? ""));
  }

  /** Finds the largest cards that fit the screen. Piles keep room for their fullest, unless that makes cards small. */
  fit() {
    const tallest = Math.max(340, innerHeight - 360);
    this.fittedWidth = innerWidth;
    for (let width = 88; width >= 44; width -= 2) {
      if (this.arrange(width, true) <= tallest) return;
    }
    for (let width = 60; width >= 30; width -= 2) {
      if (this.arrange(width, false) <= tallest) return;
    }
  }

  /**
   * Lays the table out for cards of this width, and gives its greatest height.
   * @param {number} width
   * @param {boolean} reserving Whether each pile always has as many rows as it will ever need.
   */
  arrange(width, reserving) {
    const pilePadding = 17;
    const room = Math.max(1, Math.floor((this.root.clientWidth - pilePadding + width * 0.1) / (width * 1.1)));
    const columns = this.zones.map(({ capacity }) => Math.ceil(capacity / Math.ceil(capacity / room)));
    const rowsFor = (/** @type {number[]} */ sizes) => columns.map((across, pile) => Math.ceil((sizes[pile] || 1) / across));
    const setRows = (/** @type {number[]} */ rows) => {
      this.zones.forEach(({ element }, pile) => {
        element.style.setProperty("--columns", String(columns[pile]));
        element.style.setProperty("--rows", String(rows[pile] ?? 1));
      });
      return this.root.offsetHeight;
    };
    const shapes = reserving ? [this.zones.map(({ capacity }) => capacity)] : this.sizes;
    const distinct = new Map(shapes.map(rowsFor).map((rows) => [rows.join(), rows]));
    this.root.style.setProperty("--width", `${String(width)}px`);
    this.root.style.minHeight = "";
    this.root.classList.add("measuring");
    const height = Math.max(...[...distinct.values()].slice(0, 50).map(setRows));
    this.root.classList.remove("measuring");
    this.root.style.minHeight = `${String(height)}px`;
    if (!reserving) setRows([]);
    // A short packet reads best in one row.
    return this.zones.some(({ capacity }) => capacity > room && capacity <= 8) ? Infinity : height;
  }

  /**
   * @param {Frame} frame
   * @param {Frame | undefined} previous The frame before it in the play.
   * @param {boolean} moving Whether cards should be seen to travel.
   */
  show(frame, previous, moving) {
    const travels = moving && !calm.matches;
    const starts = travels ? this.cards.map((card) => card.getBoundingClientRect()) : [];
    const wasUp = this.cards.map((card) => card.classList.contains("up"));
    const handled = previous ? handledCards(previous, frame) : new Set();
    for (const animation of this.root.getAnimations({ subtree: true })) animation.cancel();
    this.zones.forEach(({ list, count }, number) => {
      const pile = frame.piles[number] ?? frame.discards;
      count.textContent = String(pile.length);
      list.replaceChildren(...pile.map((lying, place) => this.lay(lying, place, handled.has(lying.card))));
    });
    if (!travels) return;
    const ends = this.cards.map((card) => card.getBoundingClientRect());
    const order = [...handled];
    this.cards.forEach((card, number) => {
      const [start, end] = [nth(starts, number), nth(ends, number)];
      const turns = nth(wasUp, number) !== card.classList.contains("up");
      const delay = (Math.max(0, order.indexOf(number)) / Math.max(order.length, 6)) * 250;
      travel(card, start.x - end.x, start.y - end.y, { lifted: handled.has(number), turns, delay });
    });
  }

  /**
   * @param {Lying} lying
   * @param {number} place
   * @param {boolean} handled
   */
  lay({ card, up }, place, handled) {
    const element = nth(this.cards, card);
    element.classList.toggle("up", up);
    element.classList.toggle("down", !up);
    element.classList.toggle("moved", handled);
    element.title = element.ariaLabel = `${String(place + 1)}: ${element.dataset.face ?? ""}, face ${up ? "up" : "down"}`;
    return element;
  }
}

/**
 * @param {HTMLElement} card
 * @param {number} x How far from its place it starts.
 * @param {number} y
 * @param {{lifted: boolean, turns: boolean, delay: number}} manner
 */
function travel(card, x, y, { lifted, turns, delay }) {
  if (x === 0 && y === 0 && !turns) return;
  const lift = lifted ? card.offsetHeight * 0.3 : 0;
  /** @type {(share: number, rise: number, width: number) => Keyframe} */
  const pose = (share, rise, width) => ({
    transform: `translate(${String(x * share)}px, ${String(y * share - rise)}px) scaleX(${String(width)})`,
  });
  const poses = [pose(1, 0, 1), pose(0.5, lift, turns ? 0.05 : 1), pose(0, 0, 1)];
  card.animate(poses, { duration: 520, delay, easing: "ease-in-out", fill: "backwards" });
}
