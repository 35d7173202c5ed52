export { OSSL_provider_init as platformProvider } from '@provender/provider-node';
