// The everyday lines of the most used commands, each with the rows that must lead its list.
import { afterAll, expect, test } from "vitest";
import { workplace } from "./workplace.ts";

const shell = workplace();
afterAll(() => shell.close());

/** A table of `line‸ rows`. The rows lead in this order. With `END` they are all its values, in any order. */
const rowsOf = (table) =>
  table
    .trim()
    .split(/\n+/)
    .map((row) => row.trim().split("‸"))
    .map(([line, rows]) => [line, rows.trim().split(/ +/)]);

test.each(
  rowsOf(`
    git add ‸                              src/app.py new.txt
    git commit ‸                           -m
    git commit -a ‸                        -m
    git commit -am x ‸                     main.go src/app.py
    git commit -m x ‸                      main.go src/app.py
    git switch ‸                           feature/cart hotfix topic - END
    git branch -d ‸                        feature/cart hotfix END
    git branch -u ‸                        origin/main origin/topic
    git push origin ‸                      main feature/cart
    git push origin --delete ‸             main topic
    git pull origin ‸                      main topic
    git pull --rebase ‸                    origin
    git branch --set-upstream-to=‸         origin/main origin/topic
    git log --format=‸                     oneline short
    git log -- ‸                           backup.tar.gz
    git diff main -- ‸                     src/app.py backup.tar.gz
    git diff ‸                             src/app.py
    git diff --cached ‸                    main.go
    git reset ‸                            main.go
    git reset --hard ‸                     feature/cart
    git restore ‸                          src/app.py
    git restore --staged ‸                 main.go
    git clean -fd ‸                        new.txt
    git stash pop ‸                        stash@{0} END
    git tag ‸                              END
    git tag -d ‸                           v1 END
    git rebase --onto fe‸                  feature/cart
    git config ‸                           user.name user.email
    git shortl‸                            shortlog
    docker run ‸                           postgres:15 postgres:16 9f END
    docker rmi postgres:15 ‸               postgres:16 9f END
    docker push ‸                          postgres:15
    docker run --network b‸                bridge backend
    docker run --restart ‸                 unless-stopped
    docker exec ‸                          web END
    docker exec -it web ‸                  sh bash END
    docker logs ‸                          web job
    docker start ‸                         job web
    docker rm ‸                            job web
    docker load -i ‸                       backup.tar.gz
    docker cp ‸                            web: job:
    docker compose logs -f ‸               api db END
    docker-compose restart api ‸           db END
    docker compose --profile ‸             data END
    kubectl get ‸                          pods services deployments END
    kubectl get pods -o w‸                 wide
    kubectl get deploy/‸                   api END
    kubectl logs deploy/‸                  api END
    kubectl logs api-7d -c ‸               app sidecar END
    kubectl exec -it api-7d ‸              --
    kubectl apply ‸                        -f
    kubectl rollout restart ‸              deployment/api statefulset/db END
    kubectl rollout status deployment ‸    api END
    kubectl scale ‸                        deployment/api
    kubectl port-forward svc/‸             front END
    kubectl top pod ‸                      api-7d END
    npm run ‸                              build dev prebuild END
    npm run -w ‸                           @shop/web END
    npm uninstall react ‸                  vite END
    npm install ./‸                        cmd/ packages/ src/
    npm config get ‸                       registry prefix
    npm version pa‸                        patch
    pnpm preb‸                             prebuild
    pnpm run build ‸                       END
    pnpm --filter ‸                        @shop/web END
    yarn run ‸                             build dev prebuild END
    yarn why ‸                             react vite END
    yarn workspace @shop/web ‸             serve END
    uv remove ‸                            rich click ruff END
    uv sync --group ‸                      lint END
    uv sync --frozen --extra ‸             cli END
    uv remove --no-sync ‸                  rich click ruff END
    uv --directory ‸                       cmd/ packages/ src/ .venv/ ../ END
    uv pip install -r ‸                    requirements.txt
    uv pip uninstall ‸                     httpx END
    pip uninstall ‸                        requests END
    pip list --format ‸                    columns json freeze END
    pip download -r ‸                      requirements.txt
    pip config l‸                          list
    cargo clip‸                            clippy
    cargo remove ‸                         serde END
    cargo remove --dev ‸                   insta END
    go test ‸                              ./...
    go run ‸                               main.go
    make build ‸                           test END
    ssh ‸                                  bastion
    ssh -J ‸                               bastion
    ssh-add ~/.ssh/‸                       id_ed25519
    awk -F: x RE‸                          README.md
    awk -f Makefile RE‸                    README.md
    ssh-keygen -t ‸                        ed25519
    ssh-keygen -R ‸                        bastion
    systemctl restart ‸                    nginx.service cups.service boot.mount
    systemctl start ‸                      cups.service
    systemctl enable --now ‸               cups.service
    systemctl list-units --type ‸          service timer
    journalctl -u ‸                        nginx.service
    apt install py‸                        python3 python3-zope
    apt install ‸                          END
    apt install ./s‸                       src/
    apt-get remove ‸                       curl END
    brew install --cask ‸                  firefox END
    brew services start ‸                  redis END
    gh issue view ‸                        7 END
    gh run watch ‸                         501 END
    gh workflow run ‸                      ci.yml END
    gh pr list --state m‸                  merged
    od --read-bytes 9 RE‸                  README.md
    find ‸                                 . cmd/
    docker build -t shop ‸                 . cmd/
    pkill ‸                                nginx node END
    crontab ‸                              -e -l
    zip -r site.zip RE‸                    README.md
    python3 src/app.py src/‸               END
    wget -i ‸                              backup.tar.gz
    chmod ‸                                +x
    fg ‸                                   %1 %3
    bg ‸                                   %1 END
    kill %‸                                %1 %3 END
    kill lighth‸                           41 END
    kill sle‸                              43 42 %1 %3 END
    jq .‸                                  END
    ssh bastion sudo systemctl restart ‸   END
    ssh bastion cat RE‸                    END
    docker exec web cat RE‸                END
    kubectl exec api-7d -- cat RE‸         END
    podman exec ‸                          web END
    dpkg -L ‸                              curl END
    ssh bastion ‸                          END
    ssh bastion systemctl sta‸             status start
    git rebase --continue ‸                END
    tar -xzf ‸                             backup.tar.gz

    git -C ../hotfix switch ‸              feature/cart topic
    git -C packages add w‸                 web/
    make -C cmd -f ../Makefile ‸           build test END
    docker --context far stop ‸            distant END
    docker compose -f compose.ci.yaml up ‸ runner END
    COMPOSE_FILE=compose.ci.yaml docker compose up ‸ runner END
    kubectl --context staging logs ‸       api-staging END
    kubectl logs --context=staging ‸       api-staging END
    npm --prefix packages/web run ‸        serve END
    npm run --prefix=packages/web ‸        serve END
    npm run -w @shop/web ‸                 serve END
    pnpm --filter @shop/web run ‸          serve END
    pnpm -C packages/web run ‸             serve END
    yarn --cwd packages/web run ‸          serve END
    gh pr view -R me/other ‸               Far END`),
)("%s", async (line, rows) => {
  const { items } = await shell.ask(line);
  const labels = (list) => list.map(({ label }) => label.split(", ")[0]);
  if (rows.at(-1) !== "END") expect(labels(items).slice(0, rows.length)).toEqual(rows);
  else expect(labels(items.filter(({ kind }) => kind !== "option")).sort()).toEqual(rows.slice(0, -1).sort());
});

test.each([
  "git commit -m ",
  "git log --since ",
  "git log -n ",
  "git grep ",
  "docker run -p ",
  "docker compose build --build-arg ",
  "kubectl get pods -l ",
  "kubectl get pods --sort-by ",
  "kubectl logs api-7d --tail ",
  "docker image build -t ",
  "apt search ",
  "brew search ",
  "gh pr create --title ",
  "grep -r ",
  "grep --include ",
  "tail -n ",
  "cut -d ",
  "sed ",
  "awk ",
  "sleep ",
])("%s takes free text, and gets no list", async (line) => {
  const { items, argument } = await shell.ask(line);
  expect(items).toEqual([]);
  expect(argument).toBeDefined();
});

test.each([
  ["git worktree remove ", /^git worktree remove \S+\/hotfix $/],
  ["ssh -i ", /^ssh -i \S+\/\.ssh\/id_ed25519 $/],
  ["kubectl logs deploy/a", /^kubectl logs deploy\/api $/],
  ["wget --output-doc", /^wget --output-document $/],
  ["pm2 start --no-autor", /^pm2 start --no-autorestart $/],
  ["python3 -m", /^python3 -m $/],
])("%s", async (line, accepted) => {
  expect(await shell.accept(line)).toMatch(accepted);
});

test.each([
  ["npm install -D ", "(shell)"],
  ["git clone ", "(shell)"],
  ["curl ", "(shell)"],
  ["curl --etag-save ", "(shell)"],
  ["curl --etag-save RE", "curl --etag-save README.md "],
  ["git commit ", "(stay)"],
  ["git mine ", "(shell)"],
  ["docker mine ", "(shell)"],
  ["gh pr mine ", "(shell)"],
  ["kubectl ctx pro", "(shell)"],
  ["kubectl -n shop ctx pro", "(shell)"],
  ["kubectl --namespace=shop ctx pro", "(shell)"],
  ["docker -H there mine ", "(shell)"],
  ["git -C . mine ", "(shell)"],
  ["kubectl ctx RE", "kubectl ctx README.md "],
  ["kubectl ctx --names", "kubectl ctx --namespace "],
  ["kubectl --request-timeout 5 ge", "kubectl --request-timeout 5 get "],
  ["kubectl --warnings-as-errors false ge", "kubectl --warnings-as-errors false get "],
  ["cargo +nightly bu", "cargo +nightly build "],
  ["docker ps ", "(shell)"],
  ["git pull --rebase origin ", "git pull --rebase origin main "],
  ["git restore --staged m", "git restore --staged main.go "],
  ["git restore --staged --worktree ", "(stay)"],
  ["git restore -SW ", "(stay)"],
  ["git restore ", "(stay)"],
])("Tab after %s gives %s", async (line, after) => {
  expect(await shell.tab(line)).toBe(after);
});

test("a process shows its arguments and its age, and no secret", async () => {
  const { items } = await shell.ask("kill 4");
  expect(items.map(({ description }) => description).slice(0, 3)).toEqual([
    "mysql --password=… (00:01)",
    "sleep 100 (00:05)",
    "sleep 100 (02:00)",
  ]);
});
