import type {Converter} from './converter.js';

export declare const convertPrometheus: Converter;
