package validation

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"headstart/model"
	"headstart/model/internal/embedding"
	"headstart/model/internal/search"
)

func (s *study) point(pool pool, trial model.Trial, at embedding.Point) Point {
	run := s.runs[pool.runs[trial.Recording]]
	return Point{at[0], at[1], trial.Class, run.Subject, run.Session}
}

func (s *study) projection(ctx context.Context, p *Portrait) (err error) {
	for _, pool := range s.pools(s.Schemes[0]) {
		err = s.project(ctx, pool, p)
		if ctx.Err() != nil {
			break
		}
	}
	if len(p.HeldOut) > 0 {
		return nil
	}
	return err
}

func (s *study) project(ctx context.Context, pool pool, p *Portrait) error {
	trials, list, err := s.cutFor(ctx, pool, "welch-lda")
	if err != nil {
		return err
	}
	splits, err := s.splits(s.Schemes[0], search.Pick(s.runs, pool.runs), trials, target{classes: classesOf(list)})
	if err != nil {
		return err
	}
	last := splits[len(splits)-1]
	fitted, err := trials.Fit(ctx, classesOf(list), last.train, last.test)
	if err != nil {
		return err
	}
	shown := slices.Concat(last.train, last.test)
	across := mapped(shown, func(i int) float64 { return logOdds(fitted.Predict(i, model.Unshifted), 1) })
	up := mapped(embedding.PCA(epochsOf(trials, shown)), func(at embedding.Point) float64 { return at[0] })
	width, height := max(stat.StdDev(across[:len(last.train)], nil), 1e-9), max(stat.StdDev(up, nil), 1e-9)
	for j, i := range shown {
		point := s.point(pool, list[i], embedding.Point{across[j] / width, up[j] / height})
		if j < len(last.train) {
			p.Learned = append(p.Learned, point)
		} else {
			p.HeldOut = append(p.HeldOut, point)
		}
	}
	return nil
}

func (s *study) maps(ctx context.Context, p *Portrait) error {
	const mostPoints, perplexity = 700, 30
	everyone := s.everyone()
	trials, list, err := s.cutFor(ctx, everyone, "welch-lda")
	if err != nil {
		return err
	}
	shown := spread(len(list), mostPoints)
	spectra := epochsOf(trials, shown)
	flat := embedding.PCA(spectra)
	folded, err := embedding.TSNE(ctx, spectra, perplexity)
	if err != nil {
		return err
	}
	for j, i := range shown {
		p.PCA, p.TSNE = append(p.PCA, s.point(everyone, list[i], flat[j])), append(p.TSNE, s.point(everyone, list[i], folded[j]))
	}
	return nil
}
