import { param } from '@provender/core/provider';
import { digestParams } from '../fetching/digest.js';

/** The params of the KDFs that hash a password and a salt many times. */
export const passwordParams = {
  ...digestParams,
  pass: param.bytes(),
  salt: param.bytes(),
  iter: param.uint({ min: 1 }),
};
