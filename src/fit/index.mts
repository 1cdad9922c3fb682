// What `import` gets: the code that `require` gets, without the extra names that Node gives a CommonJS module.
export type * from './index.js';
export { fit, loadModel } from './index.js';
