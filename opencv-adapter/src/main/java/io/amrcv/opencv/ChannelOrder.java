package io.amrcv.opencv;

/**
 * The order of a colour Mat's first three channels. A fourth is alpha and is ignored, and a single
 * channel is grey under either order.
 *
 * <pre>{@code
 * ChannelOrder ofAndroidFrames = ChannelOrder.RGB;
 * }</pre>
 */
public enum ChannelOrder {
  /** BGR or BGRA: OpenCV's own order, and the default. */
  BGR,
  /** RGB or RGBA. */
  RGB
}
