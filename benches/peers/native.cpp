// Times LEMON and Boost for the peer benchmark.
//
// Standard input holds the counts of vertices and edges, the edges in binary, and then the name of
// a solver on each line. Each name is answered by a line with the seconds and the forest's weight.

#include <lemon/kruskal.h>
#include <lemon/smart_graph.h>

#ifdef BOOST
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/graph/prim_minimum_spanning_tree.hpp>
#endif

#include <chrono>
#include <cstdint>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

struct Edge {
    uint32_t source, target;
    double weight;
};

// Finds the forest of a graph that is already built, and returns its weight.
using Solver = std::function<double()>;

// SmartGraph is the leaner of LEMON's two general graphs.
Solver lemon_kruskal(uint32_t vertices, const std::vector<Edge> &edges) {
    using Graph = lemon::SmartGraph;
    auto graph = std::make_shared<Graph>();
    for (uint32_t vertex = 0; vertex < vertices; ++vertex) graph->addNode();
    for (const Edge &edge : edges)
        graph->addEdge(graph->nodeFromId(edge.source), graph->nodeFromId(edge.target));
    auto weights = std::make_shared<Graph::EdgeMap<double>>(*graph);
    for (size_t id = 0; id < edges.size(); ++id) (*weights)[graph->edgeFromId(id)] = edges[id].weight;
    return [=] {
        std::vector<Graph::Edge> tree;
        return lemon::kruskal(*graph, *weights, std::back_inserter(tree));
    };
}

#ifdef BOOST
using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS,
                                         boost::no_property,
                                         boost::property<boost::edge_weight_t, double>>;

// Loops are left out, since they mislead Boost's Prim.
std::shared_ptr<BoostGraph> boost_graph(uint32_t vertices, const std::vector<Edge> &edges) {
    auto graph = std::make_shared<BoostGraph>(vertices);
    for (const Edge &edge : edges)
        if (edge.source != edge.target) add_edge(edge.source, edge.target, edge.weight, *graph);
    return graph;
}

Solver boost_kruskal(uint32_t vertices, const std::vector<Edge> &edges) {
    return [graph = boost_graph(vertices, edges)] {
        std::vector<BoostGraph::edge_descriptor> tree;
        boost::kruskal_minimum_spanning_tree(*graph, std::back_inserter(tree));
        double weight = 0;
        for (auto edge : tree) weight += get(boost::edge_weight, *graph, edge);
        return weight;
    };
}

// Prim spans one component, so a new root is tied to each by an edge of weight 0.
Solver boost_prim(uint32_t vertices, const std::vector<Edge> &edges) {
    auto graph = boost_graph(vertices, edges);
    std::vector<uint32_t> component(vertices);
    boost::connected_components(*graph, component.data());
    auto root = add_vertex(*graph);
    for (uint32_t vertex = 0, next = 0; vertex < vertices; ++vertex) {
        if (component[vertex] != next) continue;
        add_edge(root, vertex, 0.0, *graph);
        ++next;
    }
    return [=] {
        std::vector<BoostGraph::vertex_descriptor> parent(vertices + 1);
        std::vector<double> weights(vertices + 1);
        boost::prim_minimum_spanning_tree(*graph, parent.data(),
                                          boost::root_vertex(root).distance_map(weights.data()));
        return std::accumulate(weights.begin(), weights.end(), 0.0);
    };
}
#endif

const std::map<std::string, Solver (*)(uint32_t, const std::vector<Edge> &)> BUILDERS = {
    {"lemon", lemon_kruskal},
#ifdef BOOST
    {"boost-kruskal", boost_kruskal},
    {"boost-prim", boost_prim},
#endif
};

int main() {
    uint32_t counts[2] = {};
    std::cin.read(reinterpret_cast<char *>(counts), sizeof counts);
    std::vector<Edge> edges(counts[1]);
    std::cin.read(reinterpret_cast<char *>(edges.data()), edges.size() * sizeof(Edge));
    std::cout.precision(17);

    std::map<std::string, Solver> solvers;
    for (std::string name; std::getline(std::cin, name);) {
        Solver &solve = solvers[name];
        if (!solve) solve = BUILDERS.at(name)(counts[0], edges);
        auto start = std::chrono::steady_clock::now();
        double weight = solve();
        std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        std::cout << time.count() << ' ' << weight << std::endl;
    }
}
