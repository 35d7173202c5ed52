// Importing `provender` also imports the default provider. `enc` imports this module only when it derives a key, so
// that `help` and `completion`, which load every command, stay quick. Naming the exports keeps the bundle small.
export { readSaltedHeader, saltedKey, writeSaltedHeader } from 'provender';
