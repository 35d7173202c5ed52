#!/usr/bin/env node
import '../dist/bundle/executable.js';
