// Solves a LEMON graph in place: the oracle takes its edges, and the tree lands in an edge map.
//
// The edges are cables over hilly ground. A cable is at least as long as the straight line, and
// the steepest slope bounds it from above. Its true length takes an integration.

#include <lemon/kruskal.h>
#include <lemon/smart_graph.h>

#include <cmath>
#include <iostream>
#include <random>
#include <umst.hpp>

using Graph = lemon::SmartGraph;

// Like lemon::kruskal, with limits and an oracle in place of the weights. Returns the number of
// queries. A SmartGraph numbers its nodes and edges from 0, so its ids are umst's.
template <class Oracle>
size_t uncertain_kruskal(const Graph &graph, const Graph::EdgeMap<umst::Interval> &limits,
                         Oracle oracle, Graph::EdgeMap<bool> &in_tree) {
    std::vector<uint32_t> sources, targets;
    std::vector<double> lower, upper;
    for (int id = 0; id < graph.edgeNum(); id++) {
        Graph::Edge edge = graph.edgeFromId(id);
        sources.push_back(graph.id(graph.u(edge)));
        targets.push_back(graph.id(graph.v(edge)));
        lower.push_back(limits[edge].lower);
        upper.push_back(limits[edge].upper);
        in_tree[edge] = false;
    }
    umst::Problem problem(graph.nodeNum(), sources, targets, lower, upper);
    auto result = umst::solve(problem, [&](uint32_t id) { return oracle(graph.edgeFromId(id)); });
    for (uint32_t id : result.tree) in_tree[graph.edgeFromId(id)] = true;
    return result.answers.size();
}

struct Point {
    double x, y;
};

constexpr double steepest_slope = 0.5;

double height(Point at) { return steepest_slope / 2 * (std::sin(at.x) + std::cos(at.y)); }

double straight_line(Point from, Point to) { return std::hypot(to.x - from.x, to.y - from.y); }

double over_ground(Point from, Point to) {
    constexpr int steps = 100;
    double length = 0, before = height(from);
    for (int step = 1; step <= steps; step++) {
        double share = double(step) / steps;
        double here = height({from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)});
        length += std::hypot(straight_line(from, to) / steps, here - before);
        before = here;
    }
    return length;
}

int main() {
    Graph graph;
    Graph::NodeMap<Point> place(graph);
    Graph::EdgeMap<umst::Interval> limits(graph);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> coordinate(0, 20);
    for (int count = 0; count < 60; count++) {
        Graph::Node node = graph.addNode();
        place[node] = {coordinate(random), coordinate(random)};
        for (int id = 0; id < count; id++) {
            Graph::Node other = graph.nodeFromId(id);
            double line = straight_line(place[node], place[other]);
            limits.set(graph.addEdge(node, other), {line, line * std::hypot(1, steepest_slope)});
        }
    }
    auto cable = [&](Graph::Edge edge) {
        return over_ground(place[graph.u(edge)], place[graph.v(edge)]);
    };

    Graph::EdgeMap<bool> in_tree(graph);
    size_t queries = uncertain_kruskal(graph, limits, cable, in_tree);

    // For comparison, LEMON's own algorithm on every length.
    Graph::EdgeMap<double> length(graph);
    Graph::EdgeMap<bool> in_lemons_tree(graph);
    for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) length[edge] = cable(edge);
    lemon::kruskal(graph, length, in_lemons_tree);
    bool same = true;
    for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
        same = same && in_tree[edge] == in_lemons_tree[edge];
    }
    std::cout << queries << " of " << graph.edgeNum() << " cables measured; the tree "
              << (same ? "equals" : "differs from") << " LEMON's\n";
    return same ? 0 : 1;
}
