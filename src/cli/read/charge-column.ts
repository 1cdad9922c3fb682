// Formats for atoms and meshes often hold masses beside charges, or two kinds of charge, so they have an order of rank.
import { InputError } from '../input-error.js';
import { listNames } from './find-column.js';
import { describeColumn, isChargeName, keyOf } from './names.js';
import { allowsUnitCharges, type ReadSettings } from './settings.js';

/** ASE keeps the charges that a calculator found apart from the initial ones. */
const ranked = ['q', 'charge', 'charges', 'partial_charge', 'partial_charges', 'initial_charges'];

export interface ChargeChoice {
  /** With the column of the charge named. */
  settings: ReadSettings;
  /** Notes, without the name of the file. */
  remarks: string[];
}

export function adviceWithoutCharges(settings: ReadSettings, otherwise: string): string {
  return allowsUnitCharges(settings) ? `${otherwise}, or give --unit-charges` : otherwise;
}

/** `format` names the kind of file, as in "an XYZ file". */
export function chooseCharge(format: string, names: string[], settings: ReadSettings): ChargeChoice {
  if (settings.chargeWidth !== 1 || settings.charge || settings.isFit) return { settings, remarks: [] };
  const keys = names.map(keyOf);
  const charges = ranked.map((key) => keys.indexOf(key)).filter((column) => column >= 0);
  const others = keys.flatMap((key, column) => (isChargeName(key) && !ranked.includes(key) ? [column] : []));
  const [column, rival] = [...charges, ...others];
  if (column === undefined) {
    const advice = adviceWithoutCharges(settings, 'Add them, choose a column by name or number with --charge');
    throw new InputError(`${format} with no charges among ${listNames(names.filter(Boolean))}. ${advice}`);
  }
  const passedOver = rival === undefined ? '' : `, and not ${describeColumn(rival, names)}`;
  const remark = `read ${describeColumn(column, names)} as the charge${passedOver}. Choose another with --charge.`;
  const isPlain = charges.length === 1 && others.length === 0;
  return { settings: { ...settings, charge: [String(column + 1)] }, remarks: isPlain ? [] : [remark] };
}
