import { render, type ComponentChild } from 'preact';
import './base.css';

/** Draws a window's page. Import it before the page's own style sheet, which builds on the shared one. */
export function mount(page: ComponentChild): void {
  render(page, document.body);
}
