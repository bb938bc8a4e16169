# The source notebooks as a Quarto site, nbdev's native form. tests/test_quarto.py checks the lists;
# the render itself is untested, and nothing in it numbers the statements and equations.
project:
  type: website
  output-dir: _docs
  render:
    - README.md
    - nbs/00_version.ipynb
    - nbs/01_errors.ipynb
    - nbs/02_api.ipynb
    - nbs/03_cli.ipynb
    - nbs/04_package.ipynb
    - nbs/network/00_core.ipynb
    - nbs/network/01_convert.ipynb
    - nbs/network/02_datasets.ipynb
    - nbs/network/03_text.ipynb
    - nbs/network/04_cells.ipynb
    - nbs/network/11_columns.ipynb
    - nbs/network/13_waves.ipynb
    - nbs/network/12_node_ids.ipynb
    - nbs/network/14_answers.ipynb
    - nbs/network/15_pair_tables.ipynb
    - nbs/network/16_edge_lists.ipynb
    - nbs/network/17_nominations.ipynb
    - nbs/network/05_frames.ipynb
    - nbs/network/06_rows.ipynb
    - nbs/network/07_tables.ipynb
    - nbs/network/07a_node_sources.ipynb
    - nbs/network/18_matrices.ipynb
    - nbs/network/19_layouts.ipynb
    - nbs/network/08_graph_files.ipynb
    - nbs/network/09_statnet.ipynb
    - nbs/network/20_doubts.ipynb
    - nbs/network/21_graphml.ipynb
    - nbs/network/22_gexf.ipynb
    - nbs/network/23_gml.ipynb
    - nbs/network/24_pajek.ipynb
    - nbs/network/25_ucinet.ipynb
    - nbs/network/26_matrix_market.ipynb
    - nbs/network/27_r_streams.ipynb
    - nbs/network/28_r_matrices.ipynb
    - nbs/network/29_formats.ipynb
    - nbs/network/30_foreign.ipynb
    - nbs/network/10_readers.ipynb
    - nbs/model/00_formula.ipynb
    - nbs/model/01_primitives.ipynb
    - nbs/model/02_registry.ipynb
    - nbs/model/03_covariate_terms.ipynb
    - nbs/model/04_structural_terms.ipynb
    - nbs/model/05_layout.ipynb
    - nbs/model/06_model.ipynb
    - nbs/model/07_ergm_dialect.ipynb
    - nbs/model/08_units.ipynb
    - nbs/model/09_travelling_terms.ipynb
    - nbs/engine/00_compiler.ipynb
    - nbs/engine/01_streams.ipynb
    - nbs/engine/02_graph.ipynb
    - nbs/engine/03_change.ipynb
    - nbs/engine/04_moves.ipynb
    - nbs/engine/05_chain.ipynb
    - nbs/engine/06_runs.ipynb
    - nbs/engine/07_exact.ipynb
    - nbs/engine/08_simulate.ipynb
    - nbs/priors/00_base.ipynb
    - nbs/priors/01_elastic_net.ipynb
    - nbs/priors/02_empirical_bayes.ipynb
    - nbs/priors/03_comparison.ipynb
    - nbs/inference/00_pseudolikelihood.ipynb
    - nbs/inference/01_proximal.ipynb
    - nbs/inference/02_mple.ipynb
    - nbs/inference/03_mixing.ipynb
    - nbs/inference/04_mode.ipynb
    - nbs/inference/05_convergence.ipynb
    - nbs/inference/06_sampling.ipynb
    - nbs/inference/07_exchange.ipynb
    - nbs/inference/08_invariance.ipynb
    - nbs/inference/09_surrogate.ipynb
    - nbs/inference/10_guided.ipynb
    - nbs/inference/11_length.ipynb
    - nbs/inference/12_calibration.ipynb
    - nbs/inference/13_tuned.ipynb
    - nbs/inference/14_grouping.ipynb
    - nbs/results/00_reporting.ipynb
    - nbs/results/01_checks.ipynb
    - nbs/results/02_features.ipynb
    - nbs/results/03_plots.ipynb
    - nbs/results/04_gof.ipynb
    - nbs/results/05_storage.ipynb
    - nbs/results/06_checkpoint.ipynb
    - nbs/results/07_report.ipynb
    - nbs/results/08_fit.ipynb
    - nbs/results/09_unit_checks.ipynb
    - nbs/studies/00_harness.ipynb
    - nbs/studies/01_design.ipynb
    - nbs/studies/02_simulation.ipynb
    - nbs/studies/03_network_picture.ipynb
    - nbs/studies/04_magnolia.ipynb
    - nbs/studies/05_cluster.ipynb
    - nbs/studies/05_few_terms.ipynb
    - nbs/studies/10_openalex_download.ipynb
    - nbs/studies/11_openalex_network.ipynb
    - nbs/studies/12_openalex_command.ipynb
    - nbs/studies/13_citations.ipynb
    - nbs/studies/20_timing.ipynb
    - nbs/studies/21_benchmark.ipynb
    - nbs/studies/22_demo.ipynb
    - nbs/studies/23_presentation.ipynb

website:
  title: bergm_en
  sidebar:
    style: floating
    contents:
      - README.md
      - section: Basics
        contents:
          - nbs/00_version.ipynb
          - nbs/01_errors.ipynb
          - nbs/02_api.ipynb
          - nbs/03_cli.ipynb
          - nbs/04_package.ipynb
      - section: Networks
        contents:
          - nbs/network/00_core.ipynb
          - nbs/network/01_convert.ipynb
          - nbs/network/02_datasets.ipynb
          - nbs/network/03_text.ipynb
          - nbs/network/04_cells.ipynb
          - nbs/network/11_columns.ipynb
          - nbs/network/13_waves.ipynb
          - nbs/network/12_node_ids.ipynb
          - nbs/network/14_answers.ipynb
          - nbs/network/15_pair_tables.ipynb
          - nbs/network/16_edge_lists.ipynb
          - nbs/network/17_nominations.ipynb
          - nbs/network/05_frames.ipynb
          - nbs/network/06_rows.ipynb
          - nbs/network/07_tables.ipynb
          - nbs/network/07a_node_sources.ipynb
          - nbs/network/18_matrices.ipynb
          - nbs/network/19_layouts.ipynb
          - nbs/network/08_graph_files.ipynb
          - nbs/network/09_statnet.ipynb
          - nbs/network/20_doubts.ipynb
          - nbs/network/21_graphml.ipynb
          - nbs/network/22_gexf.ipynb
          - nbs/network/23_gml.ipynb
          - nbs/network/24_pajek.ipynb
          - nbs/network/25_ucinet.ipynb
          - nbs/network/26_matrix_market.ipynb
          - nbs/network/27_r_streams.ipynb
          - nbs/network/28_r_matrices.ipynb
          - nbs/network/29_formats.ipynb
          - nbs/network/30_foreign.ipynb
          - nbs/network/10_readers.ipynb
      - section: Models
        contents:
          - nbs/model/00_formula.ipynb
          - nbs/model/01_primitives.ipynb
          - nbs/model/02_registry.ipynb
          - nbs/model/03_covariate_terms.ipynb
          - nbs/model/04_structural_terms.ipynb
          - nbs/model/05_layout.ipynb
          - nbs/model/06_model.ipynb
          - nbs/model/07_ergm_dialect.ipynb
          - nbs/model/08_units.ipynb
          - nbs/model/09_travelling_terms.ipynb
      - section: Engine
        contents:
          - nbs/engine/00_compiler.ipynb
          - nbs/engine/01_streams.ipynb
          - nbs/engine/02_graph.ipynb
          - nbs/engine/03_change.ipynb
          - nbs/engine/04_moves.ipynb
          - nbs/engine/05_chain.ipynb
          - nbs/engine/06_runs.ipynb
          - nbs/engine/07_exact.ipynb
          - nbs/engine/08_simulate.ipynb
      - section: Priors
        contents:
          - nbs/priors/00_base.ipynb
          - nbs/priors/01_elastic_net.ipynb
          - nbs/priors/02_empirical_bayes.ipynb
          - nbs/priors/03_comparison.ipynb
      - section: Inference
        contents:
          - nbs/inference/00_pseudolikelihood.ipynb
          - nbs/inference/01_proximal.ipynb
          - nbs/inference/02_mple.ipynb
          - nbs/inference/03_mixing.ipynb
          - nbs/inference/04_mode.ipynb
          - nbs/inference/05_convergence.ipynb
          - nbs/inference/06_sampling.ipynb
          - nbs/inference/07_exchange.ipynb
          - nbs/inference/08_invariance.ipynb
          - nbs/inference/09_surrogate.ipynb
          - nbs/inference/10_guided.ipynb
          - nbs/inference/11_length.ipynb
          - nbs/inference/12_calibration.ipynb
          - nbs/inference/13_tuned.ipynb
          - nbs/inference/14_grouping.ipynb
      - section: Results
        contents:
          - nbs/results/00_reporting.ipynb
          - nbs/results/01_checks.ipynb
          - nbs/results/02_features.ipynb
          - nbs/results/03_plots.ipynb
          - nbs/results/04_gof.ipynb
          - nbs/results/05_storage.ipynb
          - nbs/results/06_checkpoint.ipynb
          - nbs/results/07_report.ipynb
          - nbs/results/08_fit.ipynb
          - nbs/results/09_unit_checks.ipynb
      - section: Studies
        contents:
          - nbs/studies/00_harness.ipynb
          - nbs/studies/01_design.ipynb
          - nbs/studies/02_simulation.ipynb
          - nbs/studies/03_network_picture.ipynb
          - nbs/studies/04_magnolia.ipynb
          - nbs/studies/05_cluster.ipynb
          - nbs/studies/05_few_terms.ipynb
          - nbs/studies/10_openalex_download.ipynb
          - nbs/studies/11_openalex_network.ipynb
          - nbs/studies/12_openalex_command.ipynb
          - nbs/studies/13_citations.ipynb
          - nbs/studies/20_timing.ipynb
          - nbs/studies/21_benchmark.ipynb
          - nbs/studies/22_demo.ipynb
          - nbs/studies/23_presentation.ipynb

format:
  html:
    theme: cosmo
    toc: true
    html-math-method: katex
