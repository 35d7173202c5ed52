/** A slot, a session or an object: a `CK_ULONG` in the machine's byte order. */
export type Handle = Buffer;

/** One attribute of an object on a token: `CK_ATTRIBUTE`. */
export interface Attribute {
  readonly type: number;
  readonly value?: number | boolean | Buffer;
}

/** An algorithm and its parameters: `CK_MECHANISM`. */
export interface Mechanism {
  readonly mechanism: number;
  readonly parameter?: object;
}

/** The fields of `CK_TOKEN_INFO` that this provider reads. */
export interface TokenInfo {
  readonly label: string;
  readonly manufacturerID: string;
  readonly model: string;
  readonly serialNumber: string;
  readonly flags: number;
}

/** The part of pkcs11js that this provider calls. It is declared here so that compiling does not need that optional package. */
export interface Cryptoki {
  load(path: string): void;
  C_Initialize(options: { flags: number }): void;
  C_GetInfo(): { manufacturerID: string; libraryDescription: string; libraryVersion: { major: number; minor: number } };
  C_GetSlotList(hasToken: boolean): Handle[];
  C_GetSlotInfo(slot: Handle): { slotDescription: string; manufacturerID: string };
  C_GetTokenInfo(slot: Handle): TokenInfo;
  C_OpenSession(slot: Handle, flags: number): Handle;
  C_CloseSession(session: Handle): void;
  C_GetSessionInfo(session: Handle): { slotID: Handle; state: number };
  C_Login(session: Handle, userType: number, pin: string): void;
  C_FindObjectsInit(session: Handle, template: Attribute[]): void;
  C_FindObjects(session: Handle, most: number): Handle[];
  C_FindObjectsFinal(session: Handle): void;
  C_GetAttributeValue(session: Handle, object: Handle, template: Attribute[]): { value?: Buffer }[];
  C_DestroyObject(session: Handle, object: Handle): void;
  C_GenerateKeyPair(
    session: Handle,
    mechanism: Mechanism,
    publicTemplate: Attribute[],
    privateTemplate: Attribute[],
  ): { publicKey: Handle; privateKey: Handle };
  C_SignInit(session: Handle, mechanism: Mechanism, key: Handle): void;
  C_Sign(session: Handle, input: Buffer, output: Buffer): Buffer;
  C_DecryptInit(session: Handle, mechanism: Mechanism, key: Handle): void;
  C_Decrypt(session: Handle, input: Buffer, output: Buffer): Buffer;
}

/** Attribute types: `CKA_*`. */
export const AttributeType = {
  class: 0,
  token: 1,
  private: 2,
  label: 3,
  value: 0x11,
  certificateType: 0x80,
  keyType: 0x100,
  id: 0x102,
  sensitive: 0x103,
  encrypt: 0x104,
  decrypt: 0x105,
  wrap: 0x106,
  unwrap: 0x107,
  sign: 0x108,
  verify: 0x10a,
  modulus: 0x120,
  modulusBits: 0x121,
  publicExponent: 0x122,
  extractable: 0x162,
  ecParams: 0x180,
  ecPoint: 0x181,
  alwaysAuthenticate: 0x202,
} as const;

/** `CKO_*`, by the names of RFC 7512. */
export const ObjectClass = { cert: 1, public: 2, private: 3 } as const;

/** Key types: `CKK_*`. */
export const KeyType = { RSA: 0, EC: 3 } as const;

/** Mechanisms: `CKM_*`. */
export const MechanismType = {
  rsaKeyPair: 0,
  rsaPkcs1: 1,
  rsaRaw: 3,
  rsaOaep: 9,
  rsaPss: 0xd,
  ecKeyPair: 0x1040,
  ecdsa: 0x1041,
} as const;

/** Flag bits: `CKF_*`. */
export const Flag = {
  osLocking: 2,
  readWriteSession: 2,
  serialSession: 4,
  writeProtected: 2,
  loginRequired: 4,
  tokenInitialized: 0x400,
} as const;

/** Kinds of user that can log in: `CKU_*`. */
export const UserType = { user: 1, contextSpecific: 2 } as const;

/** The `CKS_*` states in which the user is logged in. */
export const USER_STATES: readonly number[] = [1, 3];

/** How pkcs11js tags a mechanism's parameter. */
export const ParameterType = { oaep: 4, pss: 5 } as const;

/** Reads a `CK_ULONG`, which has four or eight bytes. */
export function readUlong(bytes: Uint8Array): bigint {
  const { buffer } = new Uint8Array(bytes);
  return bytes.length === 8 ? new BigUint64Array(buffer)[0] : BigInt(new Uint32Array(buffer)[0]);
}

/** Converts attributes by name to a template. It leaves out those that are `undefined`. */
export function template(
  values: {
    readonly [Name in keyof typeof AttributeType]?: number | boolean | Uint8Array | undefined;
  },
): Attribute[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const type = AttributeType[name as keyof typeof AttributeType];
    return value === undefined ? [] : [{ type, value: typeof value === 'object' ? Buffer.from(value) : value }];
  });
}
