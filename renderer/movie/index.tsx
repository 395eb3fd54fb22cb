import { render } from 'preact';
import { PictureSurface } from './picture-surface.js';
import './index.css';

// A device's own window is nothing but its picture, so it loads none of the shared look.
render(
  <main>
    <PictureSurface role="window" label="Movie" />
  </main>,
  document.body,
);
