// A Voronoi diagram by Boost.Polygon's sweep, which takes only 32-bit integers. The sites are scaled
// by a power of two to fill that range, so that a lattice of integers stays a lattice, and rounded.
#include <algorithm>
#include <boost/polygon/point_data.hpp>
#include <boost/polygon/voronoi.hpp>
#include <cmath>
#include <cstdint>

#include "driver.hpp"

namespace polygon = boost::polygon;

static std::vector<polygon::point_data<std::int32_t>> to_integers(
    const std::vector<polygon::point_data<double>>& sites) {
    double reach = 0;
    for (const auto& site : sites) {
        reach = std::max({reach, std::abs(site.x() - sites[0].x()), std::abs(site.y() - sites[0].y())});
    }
    const int shift = reach > 0 ? 29 - std::ilogb(reach) : 0;
    const auto scaled = [&](double offset) { return std::lround(std::ldexp(offset, shift)); };
    std::vector<polygon::point_data<std::int32_t>> points;
    points.reserve(sites.size());
    for (const auto& site : sites) {
        points.emplace_back(scaled(site.x() - sites[0].x()), scaled(site.y() - sites[0].y()));
    }
    return points;
}

int main(int argc, char** argv) {
    const auto sites = to_integers(read_sites<polygon::point_data<double>>(argc, argv));
    polygon::voronoi_diagram<double> diagram;
    report([&] {
        polygon::construct_voronoi(sites.begin(), sites.end(), &diagram);
        return diagram.num_cells();
    });
}
