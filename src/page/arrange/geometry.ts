export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** The point is its centre. */
export type Rectangle = Point & Size;

/** A link between two boxes, with the size of its label. */
export interface Arrow extends Size {
  from: number;
  to: number;
  /** It closes a loop, and so runs around the others. */
  leadsBack: boolean;
  /** How much it wants to be short and straight. */
  weight: number;
}

/** An arrow as it is drawn. It runs level through the middle of its label. */
export interface Route {
  label: Rectangle;
  points: Point[];
  leadsBack: boolean;
}

export interface Arrangement extends Size {
  boxes: Rectangle[];
  routes: Route[];
}

/** A place in one of the drawing's columns. Columns of boxes alternate with columns of labels. */
export interface Slot {
  column: number;
  y: number;
}

/** The distance between links that run side by side. */
export const TRACK = 9;
