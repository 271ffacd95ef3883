import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import { App } from './app.js';
import { keepFocus } from './input.js';
import './style.css';

const root = document.getElementById('app')!;
keepFocus(root);
render(<App />, root);
