/** Image-guided restoration of depth maps. Start at {@link io.github.depthmend.DepthRestorer}. */
@NullMarked
package io.github.depthmend;

import org.jspecify.annotations.NullMarked;
