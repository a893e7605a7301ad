package dev.tickweave.simulator.demo;

/** The demo's assets, each with its usual price and how much more than bitcoin it moves. */
enum Asset {
    BTC("Bitcoin", 64_000, 1.0),
    ETH("Ethereum", 3_100, 1.3),
    SOL("Solana", 145, 1.7);

    final String fullName;
    final double usualPrice;
    final double volatility;

    Asset(String fullName, double usualPrice, double volatility) {
        this.fullName = fullName;
        this.usualPrice = usualPrice;
        this.volatility = volatility;
    }
}
