import type {Converter} from './converter.js';

export declare const convertToml: Converter;
