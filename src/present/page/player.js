// Steps through plays that trickc has worked out. Nothing here knows what a move means.

/** @param {string} id */
function part(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} press
 */
function button(label, press) {
  const element = make("button", label);
  element.addEventListener("click", press);
  return element;
}

/** With more options than this, they are offered in a list. */
const MOST_BUTTONS = 60;

class Player {
  /** @type {Frame[]} */
  frames = [];
  at = 0;
  /** @type {Tour | undefined} None while the reader makes the choices. */
  tour;
  /** @type {number | undefined} */
  timer;

  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.table = new Table(part("table"), data);
    this.progress = /** @type {HTMLInputElement} */ (part("progress"));
    const titles = [...data.tours.map((tour) => tour.title), ...(data.maze ? ["Choose for yourself"] : [])];
    this.tabs = titles.map((title, number) => button(title, this.open.bind(this, number)));
    // The reader's own play is offered right after the play that the page opens with.
    const own = this.tabs.slice(data.tours.length);
    part("tours").append(...this.tabs.slice(0, 1), ...own, ...this.tabs.slice(1, data.tours.length));
  }

  /** @param {number} number A tour, or the one after the last for the reader's own play. */
  open(number) {
    const { tours, maze } = this.data;
    this.tabs.forEach((tab, index) => (tab.ariaPressed = String(index === number)));
    this.tour = tours[number];
    this.table.mark((this.tour ?? this.data).followed.map((face) => nth(this.data.faces, face).name));
    this.frames = [];
    if (this.tour) {
      this.extend([this.tour.steps, null]);
      part("footnote").replaceChildren(...(this.tour.command ? ["In a terminal: ", make("code", this.tour.command)] : []));
    } else if (maze) {
      this.extend(maze.opening);
      const drawn = maze.drawn ? " Large shuffles and riffles were drawn at random when this page was made." : "";
      part("footnote").replaceChildren(`You are the spectator. Step back at any time to choose differently.${drawn}`);
    }
    this.pause();
    this.show(0, false);
    if (!this.tour) this.playOn();
  }

  /** @param {Leg} leg */
  extend([steps, fork]) {
    for (const number of steps) this.frames.push(this.frameAfter(this.frames.at(-1), nth(this.data.steps, number)));
    const last = nth(this.frames, this.frames.length - 1);
    if (fork === null) return;
    // A choice with no step since the last one still needs a frame of its own to be asked in.
    if (steps.length === 0) this.frames.push({ step: last.step, piles: last.piles, discards: last.discards, fork });
    else last.fork = fork;
  }

  /**
   * @param {Frame | undefined} previous
   * @param {Step} step
   * @returns {Frame}
   */
  frameAfter(previous, step) {
    let card = 0;
    const piles = previous?.piles ?? this.data.piles.map((pile) => pile.cards.map(({ up }) => ({ card: card++, up })));
    const [discards, layout] = [previous?.discards ?? [], step[3]];
    if (layout === null) return { step, piles, discards };
    const before = piles.flat();
    const lay = (/** @type {number} */ code) => ({ card: nth(before, code >> 1).card, up: code % 2 === 1 });
    const after = nth(this.data.layouts, layout).map((pile) => pile.map(lay));
    const kept = new Set(after.flat().map((lying) => lying.card));
    return { step, piles: after, discards: [...discards, ...before.filter((lying) => !kept.has(lying.card))] };
  }

  /** @param {number} at Any number: it is kept within the play. */
  go(at) {
    this.pause();
    const within = Math.max(0, Math.min(at, this.frames.length - 1));
    if (within !== this.at) this.show(within, true);
  }

  /** Plays up to the next choice, unless the reader has asked for less motion. */
  playOn() {
    if (!calm.matches) this.wait();
  }

  toggle() {
    if (this.timer !== undefined) {
      this.pause();
      return;
    }
    if (this.at < this.frames.length - 1) this.show(this.at + 1, true);
    else if (nth(this.frames, this.at).fork === undefined) this.show(0, true);
    this.wait();
  }

  wait() {
    this.pause();
    if (this.at === this.frames.length - 1) return;
    const [kind, text] = nth(this.frames, this.at).step;
    const reading = kind === "say" ? 35 * nth(this.data.texts, text).length : 0;
    part("play").textContent = "Pause";
    this.timer = window.setTimeout(() => {
      this.show(this.at + 1, true);
      this.wait();
    }, 1100 + reading);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    part("play").textContent = "Play";
  }

  /**
   * @param {number} at
   * @param {boolean} moving
   */
  show(at, moving) {
    const [frame, last] = [nth(this.frames, at), this.frames.length - 1];
    const [kind, text, line, , truths, isMoment] = frame.step;
    this.at = at;
    part("caption").textContent = nth(this.data.texts, text);
    part("caption").dataset.kind = kind;
    part("crux").hidden = this.tour?.crux?.step !== at;
    part("crux").textContent = this.tour?.crux?.text ?? "";
    part("count").textContent = `${String(at)} / ${String(last)}`;
    for (const id of ["first", "back"]) part(id).ariaDisabled = String(at === 0);
    for (const id of ["next", "last"]) part(id).ariaDisabled = String(at === last);
    this.progress.max = String(last);
    this.progress.value = String(at);
    showTruths(truths, isMoment);
    showLines(line, this.ask(frame));
    this.table.show(frame, this.frames[at - 1], moving);
    if (moving && frame.fork !== undefined && at === last) {
      part("choice").scrollIntoView({ block: "nearest", behavior: calm.matches ? "instant" : "smooth" });
    }
  }

  /**
   * Puts the frame's choice to the reader, and gives its line, or 0 if there is none.
   * @param {Frame} frame
   */
  ask(frame) {
    const fork = frame.fork === undefined ? undefined : this.data.maze?.forks[frame.fork];
    const hadFocus = part("choice").contains(document.activeElement);
    part("choice").hidden = !fork;
    if (hadFocus) part("next").focus({ preventScroll: true });
    if (!fork) return 0;
    const { text, line, labels } = nth(this.data.questions, fork[0]);
    const take = (/** @type {number} */ option) => {
      frame.taken = option;
      this.frames.length = this.at + 1;
      this.extend(nth(fork[1], option));
      this.go(this.at + 1);
      this.playOn();
    };
    const random = button("At random", () => {
      take(Math.floor(Math.random() * labels.length));
    });
    random.className = "random";
    const texts = labels.map((label) => nth(this.data.texts, label));
    part("question").textContent = text;
    part("options").replaceChildren(...offer(texts, frame.taken, take), random);
    return line;
  }
}

/**
 * @param {string[]} labels
 * @param {number | undefined} taken
 * @param {(option: number) => void} take
 */
function offer(labels, taken, take) {
  if (labels.length <= MOST_BUTTONS) {
    return labels.map((label, option) => {
      const element = button(label, take.bind(null, option));
      element.ariaPressed = String(option === taken);
      return element;
    });
  }
  const list = make("select", ...labels.map((label) => make("option", label)));
  list.selectedIndex = taken ?? 0;
  list.setAttribute("aria-labelledby", "question");
  const confirm = button("Choose", () => {
    take(list.selectedIndex);
  });
  return [list, confirm];
}

/**
 * @param {string} truths
 * @param {boolean} isMoment
 */
function showTruths(truths, isMoment) {
  document.querySelectorAll("#conditions .pill").forEach((pill, number) => {
    const truth = truths[number];
    pill.textContent = truth === "t" ? "true" : truth === "f" ? "false" : "?";
    pill.className = `pill ${truth === "t" ? "good" : truth === "f" ? "bad" : "open"}`;
  });
  document.getElementById("moment")?.replaceChildren(isMoment ? "● at a moment" : "○ between moments");
}

/**
 * Marks two lines of the source, and scrolls its panel, but never the page.
 * @param {number} current
 * @param {number} asking
 */
function showLines(current, asking) {
  const source = part("source");
  source.querySelector("[aria-current]")?.removeAttribute("aria-current");
  source.querySelector(".asking")?.classList.remove("asking");
  source.children[current - 1]?.setAttribute("aria-current", "step");
  source.children[asking - 1]?.classList.add("asking");
  const line = source.children[(asking || current) - 1];
  if (!(line instanceof HTMLElement)) return;
  const offset = line.offsetTop - source.scrollTop;
  if (offset > source.clientHeight * 0.15 && offset + line.offsetHeight < source.clientHeight * 0.85) return;
  source.scrollTo({ top: line.offsetTop - source.clientHeight * 0.4, behavior: calm.matches ? "instant" : "smooth" });
}

/** @param {Player} player */
function listen(player) {
  /** @type {[id: string, key: string, target: () => number][]} */
  const jumps = [
    ["first", "Home", () => 0],
    ["back", "ArrowLeft", () => player.at - 1],
    ["next", "ArrowRight", () => player.at + 1],
    ["last", "End", () => Infinity],
  ];
  for (const [id, , target] of jumps) {
    part(id).addEventListener("click", () => {
      player.go(target());
    });
  }
  document.addEventListener("keydown", (event) => {
    const jump = jumps.find(([, key]) => key === event.key);
    const focus = event.target instanceof Element ? event.target : document.body;
    const hasOwnUse = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || focus.matches("select, .scrolling");
    // Home and End scroll the page, unless the reader is in the player.
    if (!jump || hasOwnUse || !(event.key.startsWith("Arrow") || part("stage").contains(focus))) return;
    event.preventDefault();
    player.go(jump[2]());
  });
  part("play").addEventListener("click", player.toggle.bind(player));
  player.progress.addEventListener("input", () => {
    player.go(player.progress.valueAsNumber);
  });
  part("see-through").addEventListener("change", ({ target }) => {
    part("table").classList.toggle("see-through", target instanceof HTMLInputElement && target.checked);
  });
  for (const link of document.querySelectorAll("[data-tour]")) {
    link.addEventListener("click", () => {
      player.open(Number(link.getAttribute("data-tour")));
      part("next").focus({ preventScroll: true });
      part("player").scrollIntoView({ behavior: calm.matches ? "instant" : "smooth" });
    });
  }
}

/** @type {unknown} */
const pageData = JSON.parse(part("data").textContent);
const pagePlayer = new Player(/** @type {Data} */ (pageData));
listen(pagePlayer);
pagePlayer.open(0);
