// A plan does not tell its shape, so its products are where one that does not fit the system is found out.
import { badArgument } from '../base/errors.js';
import { isError } from '../base/kinds.js';
import type { Product } from './plan-products.js';

const advice =
  'A plan is square if it has as many targets as sources, and as many numbers in a potential as in a charge. ' +
  'Wrap any other, such as a stresslet, in a function.';

function misfit(name: string, size: number, received: string): Error {
  const error = badArgument('ERR_FMM_INVALID_LENGTH', name, `${size} × ${size} (to fit rhs)`, received);
  error.message += ` ${advice}`;
  return error;
}

/** What a plan that refused its charges expected, such as "90 (9 for each source)". */
function expectedCharges(error: unknown): string | undefined {
  if (!isError(error) || !('code' in error) || error.code !== 'ERR_FMM_INVALID_LENGTH') return undefined;
  return error.message.match(/^Expected charges\S* to be (.*), but/)?.[1];
}

export function squareProducts(name: string, product: Product, size: number): Product {
  return async (x, signal) => {
    const y = await product(x, signal).catch((error: unknown) => {
      const expected = expectedCharges(error);
      throw expected ? misfit(name, size, `a plan whose charges have the length ${expected}`) : error;
    });
    const { length } = 're' in y ? y.re : y;
    if (length !== size) throw misfit(name, size, `a plan that maps ${size} numbers to ${length}`);
    return y;
  };
}
