/** The part of the package that is used here. It ships no types. */
declare module 'ggencoder' {
  export interface AisMessage {
    /** Empty unless the sentence was refused. */
    error: string;
    /** Undefined until the last fragment, or if the payload has a character that AIS does not use. */
    aistype?: number;
    immsi: number;
    /** Characters of six bits. */
    msglen: number;
    lat?: number;
    lon?: number;
    sog: number;
    cog: number;
    alt?: number;
    GetInt(start: number, bits: number, signed?: boolean): number;
  }

  const ggencoder: { AisDecode: new (sentence: string, fragments: object) => AisMessage };
  export default ggencoder;
}
