export const PAPER = {
  authors: 'Minbo Gao, Zhengfeng Ji and Fuchao Wei',
  title: 'Quantum Maximum Entropy Inference and Hamiltonian Learning',
  arxiv: '2407.11473',
};

export const CITATION = `${PAPER.authors}, ${PAPER.title}, arXiv:${PAPER.arxiv} (2024).`;
