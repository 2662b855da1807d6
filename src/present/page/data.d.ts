// What script.rs writes into the page.

interface Face {
  name: string;
  /** Only a playing card has these. */
  rank?: string;
  suit?: string;
  red?: boolean;
}

/** For each pile and each card from its top: twice its number among all the cards before the step, plus 1 if face up. */
type Layout = number[][];

/** `text` indexes `texts`; `line` is 0 for none; `truths` has `t`, `f` or `?` for each condition. */
type Step = [kind: string, text: number, line: number, layout: number | null, truths: string, isMoment: boolean];

/** The steps up to the next choice, and that choice's index in `forks`, if one comes. */
type Leg = [steps: number[], fork: number | null];

interface Tour {
  title: string;
  steps: number[];
  crux: { step: number; text: string } | null;
  command: string | null;
  /** The faces to mark. */
  followed: number[];
}

interface Maze {
  opening: Leg;
  forks: [question: number, options: Leg[]][];
  drawn: boolean;
}

interface Data {
  faces: Face[];
  piles: { name: string; cards: { face: number; up: boolean }[] }[];
  layouts: Layout[];
  texts: string[];
  steps: Step[];
  questions: { text: string; line: number; labels: number[] }[];
  tours: Tour[];
  maze: Maze | null;
  /** The faces to mark in the reader's own play. */
  followed: number[];
}

/** A physical card, by its number at the start, as it lies. */
interface Lying {
  card: number;
  up: boolean;
}

/** The table after a step. */
interface Frame {
  step: Step;
  piles: Lying[][];
  /** The cards out of play, the latest last. */
  discards: Lying[];
  /** The choice that comes next, and the option that the reader took there. */
  fork?: number;
  taken?: number;
}
