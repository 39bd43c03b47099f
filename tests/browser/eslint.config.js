import js from '@eslint/js';
import globals from 'globals';

const message = 'Build elements with element(), so that users’ text stays text.';
const parsesMarkup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe', 'srcdoc'];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, Chart: 'readonly' } },
    rules: {
      eqeqeq: 'error',
      'no-unused-vars': ['error', { varsIgnorePattern: '^_' }],
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...parsesMarkup.map((property) => ({ property, message })),
      ],
    },
  },
  { files: ['tests/**'], languageOptions: { globals: globals.node } },
];
