// What the C++ drivers share. A driver is given a number of sites and a limit in seconds (0 for
// none), reads the sites from standard input as pairs of native doubles, and prints how many
// seconds its library took.
#pragma once

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

[[noreturn]] inline void fail(const char* message) {
    std::fprintf(stderr, "%s\n", message);
    std::_Exit(EXIT_FAILURE);
}

template <class Point>
std::vector<Point> read_sites(int argc, char** argv) {
    if (argc != 3) fail("usage: DRIVER COUNT SECONDS < SITES");
    alarm(std::atoi(argv[2]));
    const std::size_t count = std::strtoull(argv[1], nullptr, 10);
    std::vector<Point> sites;
    sites.reserve(count);
    while (sites.size() < count) {
        double site[2];
        if (std::fread(site, sizeof site, 1, stdin) != 1) fail("too few sites");
        sites.emplace_back(site[0], site[1]);
    }
    return sites;
}

// Prints the time that `work` takes and ends the process, so nothing is spent on freeing.
template <class Work>
[[noreturn]] void report(Work work) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t size = work();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    if (size == 0) fail("the result is empty");
    std::printf("%.9f\n", time.count());
    std::fflush(stdout);
    std::_Exit(EXIT_SUCCESS);
}
