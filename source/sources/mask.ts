export * from '../terminal/mask.js';
