import { useState } from 'preact/hooks';
import { pathOf } from '../shared/bridge.js';

export const carriesFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

export function droppedPaths({ dataTransfer }: DragEvent): string[] {
  return Array.from(dataTransfer?.files ?? [], (file) => pathOf(file)).filter(Boolean);
}

export function isLeaving({ currentTarget, relatedTarget }: DragEvent): boolean {
  return !(currentTarget as Node).contains(relatedTarget as Node | null);
}

interface FileDrop {
  isOver: boolean;
  handlers: Record<'onDragOver' | 'onDragLeave' | 'onDrop', (event: DragEvent) => void>;
}

/** Makes an element take files and folders from a file manager. */
export function useFileDrop(take: (files: string[]) => void): FileDrop {
  const [isOver, setOver] = useState(false);
  return {
    isOver,
    handlers: {
      onDragOver(event) {
        if (!carriesFiles(event)) return;
        event.preventDefault();
        setOver(true);
      },
      onDragLeave: (event) => setOver(isOver && !isLeaving(event)),
      onDrop(event) {
        event.preventDefault();
        setOver(false);
        take(droppedPaths(event));
      },
    },
  };
}
