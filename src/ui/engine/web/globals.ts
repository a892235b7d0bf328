// The build gives these to any code that names them.
export { Buffer, process } from './node.js';
