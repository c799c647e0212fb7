package io.github.depthmend.batch.internal.workers;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LanesTest {
  @Test
  void fewerFramesGetMoreThreadsEach() {
    assertThat(Lanes.share(8, 1000)).isEqualTo(new Lanes(8, 1));
    assertThat(Lanes.share(8, 2)).isEqualTo(new Lanes(2, 4));
    assertThat(Lanes.share(8, 0)).isEqualTo(new Lanes(1, 8));
  }
}
