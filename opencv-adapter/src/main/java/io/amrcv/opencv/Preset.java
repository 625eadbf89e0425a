package io.amrcv.opencv;

/**
 * Which fitted weights a segmenter may use where you have not chosen a stage or a model yourself.
 *
 * <pre>{@code
 * Segmenter forAProduct = Segmenter.builder().preset(Preset.OPEN).build();
 * }</pre>
 */
public enum Preset {
  /**
   * The best weights on the class path. With io.amrcv:structured-edges-bsds those were fitted on
   * BSDS500, whose terms are non-commercial research and education. Without it this is {@link
   * #OPEN}.
   */
  DEFAULT,
  /** Only weights that were fitted on data which allows commercial use. */
  OPEN
}
