export { checkDigest, type DigestValues, digestParams, fetchDigest } from '@provender/rules/digests';
