FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# No dependency needs an install script, and ours builds, which needs the sources.
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY src ./src
COPY scenarios ./scenarios
RUN npm run build

FROM node:24-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts

FROM node:24-slim
WORKDIR /app
ENV NODE_ENV=production HOST=0.0.0.0 PORT=8080 DATA_DIR=/data
COPY package.json LICENSE ./
COPY scenarios ./scenarios
COPY --from=dependencies /app/node_modules ./node_modules
COPY --from=build /app/dist ./dist
# 1000 is the image's user "node". By number, so that Kubernetes can tell it is not root.
RUN mkdir /data && chown 1000:1000 /data
USER 1000:1000
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s --start-period=20s CMD ["node", "dist/healthcheck.js"]
ENTRYPOINT ["node", "dist/cli.js"]
CMD ["serve"]
