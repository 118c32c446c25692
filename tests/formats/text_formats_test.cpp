#include <string>

#include "formats/read_text.h"

namespace qlp::test {
namespace {

std::string market(const std::string& kind, const std::string& rest) {
  return "%%MatrixMarket matrix " + kind + "\n" + rest;
}

std::string graphml(const std::string& content, const std::string& keys = "") {
  return "<graphml>" + keys + "\n<graph edgedefault=\"undirected\">\n" + content +
         "\n</graph></graphml>\n";
}

TEST(AdjacencyMatrix, IsReadWithOrWithoutNames) {
  expect_networks({
      {"0,1,0\n1,0,1\n0,1,0\n", "1-2, 2-3"},
      {"0.0e+00 2.5e+00 0\n2.5e+00 0 0\n0 0 0\n", "1-2, 3"},
      {"0,1,0,\n0,0,1,\n0,0,0,\n", "1-2, 2-3"},
      {"NA 1 0\n1 NA 1\n0 1 NA\n", "1-2, 2-3"},
      {";a;b;c\na;0;1;0\nb;1;0;0,5\nc;0;0,5;0\n", "a-b, b-c"},
      {"Friends\nname,a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "a-b, b-c"},
      {",a,b\na,0,1\nb,1,0\n", "a-b"},
      {",a,b,c\na,0,1,NA\nb,1,0,1\nc,0,1,0\n", "a-b, b-c"},
      {",a,b,c\nc,0,1,0\nb,1,0,1\na,0,1,0\n", "a-b, b-c"},
      {"a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a-b, b-c"},
      {"a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b, b-c"},
      {"a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b, b-c"},
      {",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1, 1-2"},
      {"0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1, 1-2"},
      {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", "1-2, 2-3"},
      {"0 5 0\n0 0 7\n2 0 0\n", "1-2, 1-3, 2-3", {{"format", "adjacency-matrix"}}},
      {",x,y,z,w\na,1,0,0,1\nb,0,1,1,0\n",
       "left:a-right:w, left:a-right:x, left:b-right:y, left:b-right:z",
       {{"bipartite", "true"}}},
  });
}

TEST(AdjacencyMatrix, IsNeverTakenForAnEdgeList) {
  for (const char* text : {
           "0 5 0\n0 0 7\n2 0 0\n",
           "0,1,0,0,1\n1,0,1,0,0\n0,1,0,1,0\n",
           "0,1,0,0\n1,0,1,0\n0,1,0,1\n",
           "0,1,0,1\n1,0,1,0\n0,1,0,oops\n1,0,1,0\n",
           ",a,b,c\na,,x,\nb,x,,x\nc,,x,\n",
           ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n",
           ",a,b,c,note\na,0,1,0,hi\nb,1,0,1,hi\nc,0,1,0,hi\n",
           ",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
           ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0\n",
           ",a,b,c,d\na,0,1,0,0\n",
           "1 0.5 0.2\n0.5 1 0.1\n0.2 0.1 1\n",
       }) {
    expect_refusals({{text, "adjacency matrix"}});
  }
  expect_refusals({{",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nSum,1,2,1\n", "remove totals"}});
  EXPECT_THAT(report_on(",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2\n").warnings,
              testing::ElementsAre(testing::HasSubstr("totals")));
}

TEST(MatrixMarket, ReadsEveryKind) {
  expect_networks({
      {market("coordinate real general", "4 4 4\n1 2 .5\n2 1 1e-999\n2 3 -0.0e0\n3 3 1\n"),
       "1-2, 3, 4"},
      {market("coordinate real general", "3 3 2\n1 2 1.0D+00\n2 3 0.0d0\n"), "1-2, 3"},
      {market("coordinate complex hermitian", "3 3 2\n2 1 0 1\n3 1 0 0\n"), "1-2, 3"},
      {market("array real general", "2 2\n0\n1\n0\n0\n"), "1-2"},
      {market("array integer symmetric", "3 3\n0\n0\n1\n0\n1\n0\n"), "1-3, 2-3"},
      {market("array real skew-symmetric", "3 3\n1\n0\n-1\n"), "1-2, 2-3"},
      {"%matrixmarket MATRIX Coordinate pattern symmetric \n% 3 3 1\n2 1\n", "1-2, 3"},
      {market("coordinate integer general", "% 3 3 2\n2 2 1\n3 1 4\n"), "1-3, 2"},
      {market("coordinate integer general", "% 1 2 3\n3 3 1\n3 1 4\n"), "1-3, 2"},
      {"3 3 1\n2 1\n", "1-2, 3", {}, "bare.mtx"},
      {market("coordinate pattern general", "1 2 1\n1 1\n"),
       "left:1-right:1, right:2",
       {{"bipartite", "true"}}},
  });
}

TEST(MatrixMarket, HoldsAFileToItsSizeLine) {
  const auto pattern = [](const std::string& rest) {
    return market("coordinate pattern general", rest);
  };
  expect_refusals({
      {pattern("3 3 2\n1 2\n"), "net.txt:2: .*truncated"},
      {pattern("3 3 1\n1 2\n2 3\n"), "net.txt:4: .*beyond the 1 entries"},
      {pattern("3 3 1\n0 2\n"), "net.txt:3: expected a row from 1 to 3"},
      {pattern("3 3 1\n1 4\n"), "net.txt:3: expected a row from 1 to 3"},
      {pattern("2 3 1\n1 2\n"), "square.*--bipartite"},
      {pattern("999999999 999999999 1\n1 2\n"), "net.txt:2: expected at most 10000[0-9]{3} nodes"},
      {pattern("3 3 99999999999999999999999\n1 2\n"), "truncated"},
      {pattern("0 0 0\n"), "no nodes"},
      {pattern("1 2\n"), "size line"},
      {market("coordinate real general", "3 3 1\n1 2 nan\n"), "net.txt:3: .*finite"},
  });
}

TEST(Pajek, ReadsEverySection) {
  expect_networks({
      {"*Network x\n*vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n*arcs\n1 2 1 c Red\n*EDGES\n", "a b-c, 3"},
      {"*Vertices 3\n*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", "1-2, 1-3"},
      {"*Vertices 2\n*Matrix\n0 1\n0 0\n", "1-2"},
      {"*Vertices 3 1\n*Matrix\n0 1\n", "1-3, 2"},
      {"*Vertices 2\n1 \"same\"\n2 \"same\"\n*Edges :1 \"r\"\n1 2\n", "1-2"},
      {"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", "1-2", {{"node_label", "id"}}},
  });
  expect_refusals({
      {"*Vertices 3\n*Edges\n1 7\n", "net.txt:3: expected a vertex from 1 to 3"},
      {"*Vertices 2000000000\n*Edges\n", "net.txt:1: expected at most"},
      {"*Vertices 3\n1 \"a\"\n", "truncated"},
      {"*Vertices 2\n*Matrix\n0 1\n", "truncated"},
      {"*Vertices 3 1\n*Matrix\n0 1 1\n", "net.txt:3: .*1 by 2 matrix.*Remove 1 column"},
      {"*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "net.txt:4: .*second network"},
  });
}

TEST(Gml, TakesLabelsWhereTheyTellNodesApart) {
  const auto gml = [](const std::string& a, const std::string& b) {
    return fmt::format(
        "Creator \"x [\"\ngraph [\nnode [ id 1 label {} ]\nnode [ id 2 label {} ]\nedge [ source 1 "
        "target 2 ]\n]",
        a, b);
  };
  expect_networks({
      {gml("\"&#233;&amp;#38;\"", "\"A&B &quot;\""), "A&B \"-é&#38;"},
      {gml("10", "9999999999999"), "10-9999999999999"},
      {gml("\"a\"", "\"a\""), "1-2"},
      {gml("\"a\"", "\"b\""), "1-2", {{"node_label", "id"}}},
  });
  expect_refusals({
      {"graph [\nnode [ id 1 ]\nedge [ source 1 target 5 ]\n]", "net.txt:3: "},
      {"graph [ node [ id 1 ]", "truncated"},
      {"graph [ ]", "no nodes"},
      {"graph [ node [ id 1 ] ]\ngraph [ ]", "net.txt:2: .*second network"},
      {gml("\"a\"", "\"a\""), "used twice", {{"node_label", "label"}}},
  });
}

TEST(Graphml, ReadsOneFlatGraph) {
  const std::string pair =
      R"(<node id="a&amp;b"/><node id="c"/><edge source="c" target="a&amp;b"/>)";
  expect_networks({
      {graphml(pair + "<!-- <graph> -->"), "a&b-c"},
      {graphml(pair, R"(<key id="k" for="node" attr.name="id" attr.type="int"/>)"), "a&b-c"},
      {"<?xml version='1.0' encoding='windows-1251'?>" + graphml("<node id=\"\xe9\"/>"), "й"},
  });
  expect_refusals({
      {graphml("</graph><graph>"), "net.txt:3: .*second network"},
      {graphml("<hyperedge/>"), "net.txt:3: .*hyperedge"},
      {graphml("<node id=a/>"), "net.txt:3: .*cannot be parsed"},
      {graphml(pair).substr(0, 80), "truncated"},
  });
}

TEST(NeighbourRows, GiveEachTargetAndLoneNodes) {
  expect_networks({
      {"a binds b c\nd\n", "a-b, a-c, d", {}, "net.sif"},
      {"a b\tbinds to\tc\nd e\n", "a b-c, d e", {}, "NET.SIF.gz"},
      {"a pp b\nb pd c\n", "a-b, b-c"},
      {"a;b;c\nb;c\nd\n", "a-b, a-c, b-c, d", {{"format", "adjacency-list"}}},
  });
  expect_refusals({{"a pp b\nb pp\n", "net.sif:2: expected a node, a relation", {}, "net.sif"}});
}

TEST(MultilineAdjacencyList, IsKnownByItsCountsAndAttributes) {
  const std::string format = "multiline-adjacency-list";
  expect_networks({
      {"# GMT\n1 2\n2 {}\n3 {'weight': 4, 'kind': 'x y'}\n2 1\n3 {}\n3 0\n4 0\n",
       "1-2, 1-3, 2-3, 4"},
      {"a,1\nb,{'w': 1, 'x': 2}\nb,0\n", "a-b"},
      {"a 2\nb\nc\nb 0\n", "a-b, a-c", {{"format", format}}},
      {"a 2\nb {}\nµ{}\n", "a-b, a-µ{}"},
      {"1 2 {}\n2 3 {}\n", "1-2, 2-3"},
  });
  expect_refusals({{"a 2\nb {}\n", "net.txt:1: .* is followed by only 1 neighbour"},
                   {"a 1\nb {}\nc {}\n", "net.txt:3: expected a node and how many"}});
}

TEST(ForeignText, IsRefusedByName) {
  expect_refusals({
      {"<!DOCTYPE html>\n<html lang=en>\n", "web page"},
      {"{\n \"nodes\": [1, 2]}", "JSON"},
      {"digraph G {\na -> b\n}\n", "DOT"},
      {"version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS"},
      {"1 2\n", "expected a PETSc binary", {}, "net.petsc"},
  });
}

}  // namespace
}  // namespace qlp::test
