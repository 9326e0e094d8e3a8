// A bare Delaunay triangulation by CGAL's quickest route: a range insertion, which sorts the sites
// spatially, with exact predicates and inexact constructions.
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "driver.hpp"

int main(int argc, char** argv) {
    using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
    const auto sites = read_sites<Kernel::Point_2>(argc, argv);
    CGAL::Delaunay_triangulation_2<Kernel> triangulation;
    report([&] {
        triangulation.insert(sites.begin(), sites.end());
        return triangulation.number_of_vertices();
    });
}
