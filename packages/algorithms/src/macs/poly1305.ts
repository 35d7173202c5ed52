import type { AlgorithmDefinition } from '@provender/core/provider';
import { definePoly1305 } from '@provender/rules/macs';
import { Poly1305 } from '../ciphers/poly1305.js';

/** Poly1305 (RFC 8439, 2.5). A key must serve only one message, so `reset` needs a new one: EVP_MAC-Poly1305(7). */
export const poly1305: AlgorithmDefinition = definePoly1305((key) => new Poly1305(key));
