import { find } from './dom.js';
import { View } from './view.js';

new View().show(JSON.parse(find('scene', HTMLScriptElement).text), true);
