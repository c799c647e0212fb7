/** What the two back ends have in common. Not API. */
@NullMarked
package io.github.depthmend.internal;

import org.jspecify.annotations.NullMarked;
