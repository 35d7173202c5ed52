import { installFallback } from './fallback/install.js';

installFallback();
