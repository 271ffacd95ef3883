function schedule_object_tracks(url)
% Sends objectTracks to the schedule and looks routes of the service at URL.
% RADAR_SCHEDULER_KEY holds the key, if the service needs one.
% GNU Octave has run this, with structs for objectTracks and curl for webwrite. MATLAB itself has not.
if nargin < 1
    url = 'http://127.0.0.1:8080';
end
mission = [url '/v1/missions/matlab'];

% A cell makes a JSON list even of one element.
config.assets = {struct('id', 'airfield', 'position', [0 8000])};
config.platform = struct('path', 'fixed', 'position', [0 0], 'altitude', 10);
config.radar = struct('tickSeconds', 0.5, 'beamWidthDeg', 2, 'slewRateDeg', 180);
send('put', mission, config);

% In your program these come from the tracker: [~, ~, tracks] = tracker(detections, time).
% That third output has the tentative tracks too, which need looks to be confirmed.
if exist('objectTrack', 'class')
    make = @objectTrack;
else
    make = @struct;
end
track = @(id, state) make('TrackID', uint32(id), 'UpdateTime', 12, 'IsCoasted', false, 'IsConfirmed', true, ...
    'State', state(:), 'StateCovariance', diag([1e4 25 1e4 25 1e4 4]));
tracks = [track(1, [9000 -20 9000 0 600 0]); track(2, [-5000 15 12000 -10 900 0])];

% The layout is that of constvel. Only these properties are sent: a track's attributes may not be JSON.
request.layout = {'x', 'vx', 'y', 'vy', 'z', 'vz'};
request.time = 12;
request.tracks = arrayfun(@(t) struct('TrackID', t.TrackID, 'UpdateTime', t.UpdateTime, 'IsCoasted', t.IsCoasted, ...
    'IsConfirmed', t.IsConfirmed, 'State', t.State, 'StateCovariance', t.StateCovariance), ...
    tracks, 'UniformOutput', false);

reply = send('post', [mission '/schedule'], request);
for entry = reply.queue(:)'
    fprintf('Track %d: %.0f%% of the time\n', entry.id, 100 * entry.share);
end

request.ticks = 6;
reply = send('post', [mission '/looks'], request);
for tick = reply.ticks(:)'
    look = tick.looks(1);
    fprintf('%.1f s: %s at bearing %.1f, elevation %.1f, for %s\n', ...
        tick.time, look.purpose, look.bearingDeg, look.elevationDeg, mat2str(look.targets(:)'));
end
end

function reply = send(method, url, body)
headers = cell(0, 2);
if ~isempty(getenv('RADAR_SCHEDULER_KEY'))
    headers = {'Authorization', ['Bearer ' getenv('RADAR_SCHEDULER_KEY')]};
end
if exist('OCTAVE_VERSION', 'builtin')
    text = send_with_curl(method, url, jsonencode(body), headers);
else
    options = weboptions('RequestMethod', method, 'MediaType', 'application/json', 'ContentType', 'text', 'Timeout', 30);
    if ~isempty(headers)
        options.HeaderFields = headers;
    end
    text = webwrite(url, jsonencode(body), options);
end
reply = jsondecode(text);
if isfield(reply, 'code')
    error('%s: %s', reply.code, reply.detail);
end
if isfield(reply, 'rejected') && ~isempty(reply.rejected)
    warning('Rejected: %s', jsonencode(reply.rejected));
end
end

function text = send_with_curl(method, url, json, headers)
% Octave's webwrite sends only forms. The request goes in a file of options, so no shell sees it.
quoted = @(value) ['"' strrep(strrep(value, '\', '\\'), '"', '\"') '"'];
[file, name] = mkstemp(fullfile(tempdir, 'request-XXXXXX'));
cleanup = onCleanup(@() delete(name));
fprintf(file, 'request = %s\nurl = %s\ndata-raw = %s\n', upper(method), quoted(url), quoted(json));
fprintf(file, 'header = "Content-Type: application/json"\n');
if ~isempty(headers)
    fprintf(file, 'header = %s\n', quoted(strjoin(headers, ': ')));
end
fclose(file);
[status, text] = system(['curl --silent --show-error --max-time 30 --config "' name '"']);
if status ~= 0
    error('Cannot reach %s', url);
end
end
