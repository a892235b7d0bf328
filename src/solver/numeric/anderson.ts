import { addRow } from './gth.js';
import { dot } from './sums.js';

/**
 * Anderson acceleration of a fixed-point iteration x ← g(x). The changes in the residual g(x) − x are kept
 * orthonormal, so the least-squares step is a few dot products. A full history starts again.
 */
export class Anderson {
  private readonly residualChanges: Float64Array[] = [];
  private readonly imageChanges: Float64Array[] = [];
  private readonly residual: Float64Array;
  private readonly lastResidual: Float64Array;
  private readonly lastImage: Float64Array;
  private kept = 0;
  private hasLast = false;

  constructor(
    private readonly size: number,
    private readonly depth: number,
  ) {
    this.residual = new Float64Array(size);
    this.lastResidual = new Float64Array(size);
    this.lastImage = new Float64Array(size);
  }

  reset(): void {
    this.kept = 0;
    this.hasLast = false;
  }

  /** Given x and `image` = g(x), moves `image` to the next point to try. */
  accelerate(x: Float64Array, image: Float64Array): void {
    const { size, residual } = this;
    for (let i = 0; i < size; i++) residual[i] = image[i] - x[i];
    if (this.hasLast) this.remember(image);
    this.lastResidual.set(residual);
    this.lastImage.set(image);
    this.hasLast = true;
    for (let k = 0; k < this.kept; k++) {
      addRow(image, 0, -dot(this.residualChanges[k], residual), this.imageChanges[k], 0, size);
    }
  }

  private remember(image: Float64Array): void {
    const { size, residualChanges, imageChanges } = this;
    if (this.kept === this.depth) this.kept = 0;
    residualChanges[this.kept] ??= new Float64Array(size);
    imageChanges[this.kept] ??= new Float64Array(size);
    const residualChange = residualChanges[this.kept];
    const imageChange = imageChanges[this.kept];
    for (let i = 0; i < size; i++) {
      residualChange[i] = this.residual[i] - this.lastResidual[i];
      imageChange[i] = image[i] - this.lastImage[i];
    }
    const lengthBefore = Math.sqrt(dot(residualChange, residualChange));
    for (let k = 0; k < this.kept; k++) {
      const overlap = dot(residualChanges[k], residualChange);
      addRow(residualChange, 0, -overlap, residualChanges[k], 0, size);
      addRow(imageChange, 0, -overlap, imageChanges[k], 0, size);
    }
    const length = Math.sqrt(dot(residualChange, residualChange));
    // A direction that the history already spans would only magnify rounding.
    if (!(length > 1e-5 * lengthBefore)) {
      this.kept = 0;
      return;
    }
    for (let i = 0; i < size; i++) {
      residualChange[i] /= length;
      imageChange[i] /= length;
    }
    this.kept++;
  }
}
