package dev.tickweave.cli.released;

import dev.tickweave.testkit.Checkout;
import java.nio.file.Path;

/** What {@code cli/src/test/released/record} kept of one release. */
record Release(Path files) {
    static final Release FIRST = named("0.1.0");

    static Release named(String version) {
        return new Release(Checkout.root().resolve("cli/src/test/released").resolve(version));
    }

    /** Its data folder, with the database as {@code postgres.sql}. */
    Path archive() {
        return files.resolve("data.tar.xz");
    }

    /** One line for each thing that a program could rely on. */
    Path publicNames() {
        return files.resolve("public-names.txt");
    }
}
