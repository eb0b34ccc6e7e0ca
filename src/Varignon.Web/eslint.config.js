import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['Client/vendor/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-var': 'error',
      'no-shadow': 'error',
      'one-var': ['error', 'never'],
      curly: ['error', 'multi-line'],
      'max-len': ['error', 120],
    },
  },
  { files: ['Client/**'], languageOptions: { globals: { ...globals.browser, L: 'readonly' } } },
  { files: ['BrowserTests/**'], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
