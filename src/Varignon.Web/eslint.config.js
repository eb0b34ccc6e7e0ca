import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['Client/vendor/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error', 'no-var': 'error', 'no-shadow': 'error', semi: 'error', quotes: ['error', 'single', { avoidEscape: true }] } },
  { files: ['Client/**'], languageOptions: { globals: { ...globals.browser, L: 'readonly' } } },
  { files: ['BrowserTests/**'], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
