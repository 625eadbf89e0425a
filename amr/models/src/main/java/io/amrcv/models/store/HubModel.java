package io.amrcv.models.store;

import io.amrcv.models.internal.Sha256;
import io.amrcv.opencv.internal.Checks;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file of a repository on the Hugging Face hub, pinned by commit and by checksum. An instance
 * is immutable.
 *
 * <pre>{@code
 * HubModel sam = HubModel.SAM2_TINY;
 * System.out.println(sam + " has " + sam.size() + " bytes, under " + sam.terms());
 * }</pre>
 */
public final class HubModel {
  static final String HUB = "huggingface.co";

  /** No part of a name may lead out of the store, or be special in a URL. */
  private static final String PART = "\\w[\\w.-]*";

  /** The weights of SAM 2.1, tiny, which outlines objects. */
  public static final HubModel SAM2_TINY =
      of(
          "facebook/sam2.1-hiera-tiny",
          "de431c4043854a71d8101e17995dfe596bf101a5",
          "model.safetensors",
          155_908_064,
          "48c14467e5cf9e51870511feb72c89688e82dd74523142c0538b663e193ac2a7",
          "Apache-2.0");

  /** The weights of DINOv2, small, which describes how things look. */
  public static final HubModel DINOV2_SMALL =
      of(
          "facebook/dinov2-small",
          "ed25f3a31f01632728cabb09d1542f84ab7b0056",
          "model.safetensors",
          88_249_960,
          "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1",
          "Apache-2.0");

  private final String repository;
  private final String commit;
  private final String file;
  private final long size;
  private final String sha256;
  private final String terms;

  private HubModel(
      String repository, String commit, String file, long size, String sha256, String terms) {
    this.repository = matching("repository", repository, PART + "/" + PART, "OWNER/NAME");
    this.commit = matching("commit", commit, "[0-9a-f]{40}", "all 40 digits, in lower case");
    this.file = matching("file", file, PART + "(/" + PART + ")*", "a plain relative path");
    Checks.that(size > 0, "size is %s; it must be at least 1", size);
    this.size = size;
    this.sha256 = Sha256.parse(sha256);
    this.terms = Checks.present("terms", terms);
  }

  private static String matching(String name, String value, String pattern, String needed) {
    Checks.that(
        Checks.present(name, value).matches(pattern),
        "%s is %s; it must be %s",
        name,
        value,
        needed);
    return value;
  }

  /** Takes the repository as OWNER/NAME, a whole commit, and the file's size in bytes. */
  public static HubModel of(
      String repository, String commit, String file, long size, String sha256, String terms) {
    return new HubModel(repository, commit, file, size, sha256, terms);
  }

  public String repository() {
    return repository;
  }

  public String commit() {
    return commit;
  }

  /** Returns the file's path in the repository. */
  public String file() {
    return file;
  }

  /** Returns the file's length in bytes. */
  public long size() {
    return size;
  }

  public String sha256() {
    return sha256;
  }

  /** Returns the licence of the weights, such as "Apache-2.0". */
  public String terms() {
    return terms;
  }

  /** Returns where anyone can download the file. */
  public String url() {
    return urlOn("https://" + HUB);
  }

  String urlOn(String endpoint) {
    return endpoint + "/" + repository + "/resolve/" + commit + "/" + file;
  }

  private List<Object> parts() {
    return Arrays.asList(repository, commit, file, size, sha256, terms);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HubModel && ((HubModel) other).parts().equals(parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  /** Returns the repository. */
  @Override
  public String toString() {
    return repository;
  }
}
