import type {Converter} from './converter.js';

export declare const convertCsv: Converter;
export declare const convertTsv: Converter;
