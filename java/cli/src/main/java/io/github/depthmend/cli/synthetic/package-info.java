/** Made-up input: a rendered room, and simulated depth sensors. */
@NullMarked
package io.github.depthmend.cli.synthetic;

import org.jspecify.annotations.NullMarked;
